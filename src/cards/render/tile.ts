import { crc32 } from 'node:zlib';
import type { IconFile } from '../../drawing/icons.ts';
import { type Palette, paint } from '../../drawing/palettes.ts';
import { isDrawable } from '../../drawing/sparkline.ts';
import type { Tile } from '../../publishing/badges.ts';
import { drawFitted, fitInSlot, fittedWidth, type TextSlot } from './fitted-text.ts';
import { TILE } from './layout.ts';
import { drawBar, drawTrend, gradeOfTile, hasValue, MARK_SIZE, MARKS } from './signs.ts';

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
const BAR = { top: 51, bottom: 58 };
const CHIP_SIZE = 22;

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

/** The icon on a tinted square. Without an icon, a dot carries the colour, where that says something. */
function drawChip({ icon }: Tile): string {
  const square = `<rect x="${LEFT}" y="11" width="${CHIP_SIZE}" height="${CHIP_SIZE}" rx="6" fill-opacity=".16"/>`;
  if (!icon) return `${square}<circle cx="${LEFT + CHIP_SIZE / 2}" cy="22" r="3.5"/>`;
  if (icon.set === 'file') return `${square}<use href="#${imageId(icon)}" x="${LEFT + 3}" y="14"/>`;
  return `${square}<path transform="translate(${LEFT + 3.5} 14.5) scale(.625)" d="${icon.path}"/>`;
}

function drawHeading(tile: Tile, { colors, texts }: TileStyle): string {
  const grade = gradeOfTile(tile);
  const hasChip = tile.icon !== undefined || (tile.isGraded && hasValue(tile));
  const left = hasChip ? LEFT + CHIP_SIZE + 8 : LEFT;
  const right = grade ? RIGHT - MARK_SIZE - 2 : RIGHT;
  const title = drawFitted(fitInSlot(tile.data.label, right - left, TITLE, texts), left, paint(colors, 'muted'));
  const mark = grade ? `<g transform="translate(${RIGHT - MARK_SIZE} 15)">${MARKS[grade]}</g>` : '';
  return (hasChip ? drawChip(tile) : '') + title + mark;
}

/** A long value narrows the sparkline or the bar before it shrinks. */
function drawValue({ data, trend, share }: Tile, { bold, texts }: TileStyle): string {
  const hasSign = isDrawable(trend) || share !== undefined;
  const value = fitInSlot(data.message, RIGHT - LEFT - (hasSign ? TREND.narrowest + TREND.gap : 0), VALUE, texts);
  const left = Math.max(RIGHT - TREND.widest, Math.floor(LEFT + fittedWidth(value) + TREND.gap));
  const text = drawFitted(value, LEFT, bold);
  if (isDrawable(trend))
    return text + drawTrend(trend, { left, right: RIGHT - 2, top: TREND.top, bottom: TREND.bottom });
  return share === undefined ? text : text + drawBar(share, { left, right: RIGHT, ...BAR });
}

function drawReason({ data }: Tile, { colors }: TileStyle): string {
  return drawFitted(fitInSlot(data.message, RIGHT - LEFT, REASON), LEFT, paint(colors, 'muted'));
}

/** A tile with its corner at the origin. Whatever has the badge's colour is drawn in the current colour. */
export function drawTile(tile: Tile, style: TileStyle): string {
  return drawFrame(tile, style) + drawHeading(tile, style) + (hasValue(tile) ? drawValue : drawReason)(tile, style);
}
