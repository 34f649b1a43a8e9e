import { crc32 } from 'node:zlib';
import type { IconFile } from '../../drawing/icons.ts';
import { type Palette, paint, rgbOf, toneOf } from '../../drawing/palettes.ts';
import { isDrawable } from '../../drawing/sparkline.ts';
import type { Tile } from '../../publishing/badges.ts';
import { drawFitted, fitInSlot, fittedWidth, type TextSlot } from './fitted-text.ts';
import { TILE } from './layout.ts';
import { drawTrend } from './trend.ts';

/** What a traffic-light colour says. A tile shows it as a shape too. */
export type Grade = 'good' | 'warning' | 'bad';

/** The grade of a CSS colour, by its hue. Blues, purples and greys have none. */
export function gradeOf(color: string): Grade | undefined {
  const [red, green, blue] = rgbOf(color);
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 40) return undefined;
  const hue = (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
  if (hue < -20 || hue > 170) return undefined;
  if (hue < 14) return 'bad';
  return hue < 61 ? 'warning' : 'good';
}

export interface TileStyle {
  colors: Palette;
  /** The attributes of bold text in the theme's text colour. */
  bold: string;
  /** The titles and values of all the card's tiles, which must not be cut to the same. */
  texts: readonly string[];
}

const LEFT = TILE.padding;
const RIGHT = TILE.width - TILE.padding;
const TITLE: TextSlot = { largest: 12, smallest: 11, baseline: 26, twoLines: { size: 11, baselines: [20, 32] } };
const VALUE: TextSlot = { largest: 23, smallest: 14, baseline: 62, twoLines: { size: 13, baselines: [51, 67] } };
const REASON: TextSlot = { ...VALUE, largest: 14, baseline: 60 };
const TREND = { widest: 78, narrowest: 48, top: 42, bottom: 66, gap: 6 };
const CHIP_SIZE = 22;
const MARK_SIZE = 14;

/** In a box of MARK_SIZE: a tick, a triangle with an exclamation mark, and a stop sign with a cross. */
const MARKS: Record<Grade, string> = {
  good: '<path d="m2.5 7.5 3 3 6-7" fill="none" stroke="currentColor" stroke-width="1.8"/>',
  warning:
    '<path d="m7 1.5 6 10.5H1z" stroke="currentColor" stroke-width="1.6"/><path d="M7 5.2v3M7 10.6h0" stroke="#1f2328" stroke-width="1.5"/>',
  bad: '<path d="M4.1 0h5.8L14 4.1v5.8L9.9 14H4.1L0 9.9V4.1z"/><path d="m4.6 4.6 4.8 4.8m0-4.8L4.6 9.4" stroke="#fff" stroke-width="1.6"/>',
};

export function colorOf({ data }: Tile): string {
  return toneOf(data.color);
}

function hasValue({ data }: Tile): boolean {
  return !data.isError && !data.isMissing;
}

function gradeOfTile(tile: Tile): Grade | undefined {
  return tile.isGraded && hasValue(tile) ? gradeOf(colorOf(tile)) : undefined;
}

/** A tile without a value is an empty, dashed outline. One that is red stands out. */
function drawFrame(tile: Tile, { colors }: TileStyle): string {
  const box = `x=".5" y=".5" width="${TILE.width - 1}" height="${TILE.height - 1}" rx="9"`;
  if (!hasValue(tile)) {
    return `<rect ${box} fill="none" ${paint(colors, 'muted', 'stroke')} stroke-opacity=".55" stroke-dasharray="3 4"/>`;
  }
  if (gradeOfTile(tile) === 'bad') return `<rect ${box} fill-opacity=".09" stroke="currentColor" stroke-opacity=".6"/>`;
  return `<rect ${box} ${paint(colors, 'grid')} fill-opacity=".42"/>`;
}

/** An image that several tiles show is in the card once, under this id. Equal images have equal ids in every card. */
export function imageId({ dataUrl }: IconFile): string {
  return `icon-${crc32(dataUrl).toString(16)}`;
}

/** The icon on a tinted square. Without an icon, a dot carries the colour. */
function drawChip({ icon }: Tile): string {
  const square = `<rect x="${LEFT}" y="11" width="${CHIP_SIZE}" height="${CHIP_SIZE}" rx="6" fill-opacity=".16"/>`;
  if (!icon) return `${square}<circle cx="${LEFT + CHIP_SIZE / 2}" cy="22" r="3.5"/>`;
  if (icon.set === 'file') return `${square}<use href="#${imageId(icon)}" x="${LEFT + 3}" y="14"/>`;
  return `${square}<path transform="translate(${LEFT + 3.5} 14.5) scale(.625)" d="${icon.path}"/>`;
}

function drawHeading(tile: Tile, { colors, texts }: TileStyle): string {
  const grade = gradeOfTile(tile);
  const left = LEFT + CHIP_SIZE + 8;
  const right = grade ? RIGHT - MARK_SIZE - 2 : RIGHT;
  const title = drawFitted(fitInSlot(tile.data.label, right - left, TITLE, texts), left, paint(colors, 'muted'));
  const mark = grade ? `<g transform="translate(${RIGHT - MARK_SIZE} 15)">${MARKS[grade]}</g>` : '';
  return drawChip(tile) + title + mark;
}

/** A long value narrows the sparkline before it shrinks. */
function drawValue({ data, trend }: Tile, { bold, texts }: TileStyle): string {
  if (!isDrawable(trend)) return drawFitted(fitInSlot(data.message, RIGHT - LEFT, VALUE, texts), LEFT, bold);
  const value = fitInSlot(data.message, RIGHT - LEFT - TREND.narrowest - TREND.gap, VALUE, texts);
  const left = Math.max(RIGHT - TREND.widest, Math.floor(LEFT + fittedWidth(value) + TREND.gap));
  return (
    drawFitted(value, LEFT, bold) + drawTrend(trend, { left, right: RIGHT - 2, top: TREND.top, bottom: TREND.bottom })
  );
}

function drawReason({ data }: Tile, { colors }: TileStyle): string {
  return drawFitted(fitInSlot(data.message, RIGHT - LEFT, REASON), LEFT, paint(colors, 'muted'));
}

/** A tile with its corner at the origin. Whatever has the badge's colour is drawn in the current colour. */
export function drawTile(tile: Tile, style: TileStyle): string {
  return drawFrame(tile, style) + drawHeading(tile, style) + (hasValue(tile) ? drawValue : drawReason)(tile, style);
}
