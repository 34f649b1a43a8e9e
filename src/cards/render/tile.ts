import { cssColor } from '../../badges/color.ts';
import { type Palette, paint } from '../../graphs/render/palettes.ts';
import { fitText, textAt, textWidth } from '../../graphs/render/text.ts';
import { clamp } from '../../lib/numbers.ts';
import type { Tile } from '../tiles.ts';
import { type Grade, gradeOf } from './colors.ts';
import { TILE } from './layout.ts';
import { drawTrend, isDrawable } from './trend.ts';

export interface Pen {
  colors: Palette;
  /** The attributes of bold text in the theme's text colour. */
  bold: string;
}

const LEFT = TILE.padding;
const RIGHT = TILE.width - TILE.padding;
const TITLE = { size: 12, baseline: 26 };
const VALUE = { largest: 23, smallest: 14, baseline: 62 };
const TWO_LINES = { size: 13, baseline: 51, spacing: 16 };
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

/** The badge's colour as CSS. Like a badge, a tile without one is blue. */
export function colorOf({ data }: Tile): string {
  return cssColor(data.color) ?? (cssColor('blue') as string);
}

function hasValue({ data }: Tile): boolean {
  return !data.isError && !data.isMissing;
}

function gradeOfTile(tile: Tile): Grade | undefined {
  return tile.isGraded && hasValue(tile) ? gradeOf(colorOf(tile)) : undefined;
}

/** A tile without a value is an empty, dashed outline. One that is red stands out. */
function drawFrame(tile: Tile, { colors }: Pen): string {
  const box = `x=".5" y=".5" width="${TILE.width - 1}" height="${TILE.height - 1}" rx="9"`;
  if (!hasValue(tile)) {
    return `<rect ${box} fill="none" ${paint(colors, 'muted', 'stroke')} stroke-opacity=".55" stroke-dasharray="3 4"/>`;
  }
  if (gradeOfTile(tile) === 'bad') return `<rect ${box} fill-opacity=".09" stroke="currentColor" stroke-opacity=".6"/>`;
  return `<rect ${box} ${paint(colors, 'grid')} fill-opacity=".42"/>`;
}

/** The icon on a tinted square. Without an icon, a dot carries the colour. */
function drawChip({ icon }: Tile): string {
  const square = `<rect x="${LEFT}" y="11" width="${CHIP_SIZE}" height="${CHIP_SIZE}" rx="6" fill-opacity=".16"/>`;
  if (!icon) return `${square}<circle cx="${LEFT + CHIP_SIZE / 2}" cy="22" r="3.5"/>`;
  return `${square}<path transform="translate(${LEFT + 3.5} 14.5) scale(.625)" d="${icon.path}"/>`;
}

function drawHeading(tile: Tile, { colors }: Pen): string {
  const grade = gradeOfTile(tile);
  const left = LEFT + CHIP_SIZE + 8;
  const right = grade ? RIGHT - MARK_SIZE - 2 : RIGHT;
  const text = fitText(tile.data.label, right - left, TITLE.size);
  const title = textAt(left, TITLE.baseline, text, `font-size="${TITLE.size}" ${paint(colors, 'muted')}`);
  const mark = grade ? `<g transform="translate(${RIGHT - MARK_SIZE} 15)">${MARKS[grade]}</g>` : '';
  return drawChip(tile) + title + mark;
}

/** The size at which the text fills the room, within what is legible. */
function sizeToFit(text: string, room: number): number {
  return clamp(Math.floor(room / textWidth(text, 1)), VALUE.smallest, VALUE.largest);
}

/** Breaks at the last space that leaves the first line whole. Undefined if the text needs no break, or has no such space. */
function inTwoLines(text: string, room: number): string[] | undefined {
  if (!fitText(text, room, VALUE.smallest).endsWith('…')) return undefined;
  const words = fitText(text, 2 * room, TWO_LINES.size).split(' ');
  for (let count = words.length - 1; count > 0; count--) {
    const first = words.slice(0, count).join(' ');
    if (textWidth(first, TWO_LINES.size) > room) continue;
    return [first, fitText(words.slice(count).join(' '), room, TWO_LINES.size)];
  }
  return undefined;
}

function drawLines(lines: string[], { bold }: Pen): string {
  const attributes = `font-size="${TWO_LINES.size}" ${bold}`;
  return lines
    .map((line, index) => textAt(LEFT, TWO_LINES.baseline + index * TWO_LINES.spacing, line, attributes))
    .join('');
}

/** A long value first narrows the sparkline, then shrinks, then takes two lines, and only then is cut. */
function drawValue({ data, trend }: Tile, pen: Pen): string {
  const hasTrend = isDrawable(trend);
  const room = RIGHT - LEFT - (hasTrend ? TREND.narrowest + TREND.gap : 0);
  const lines = inTwoLines(data.message, room);
  const line = fitText(data.message, room, VALUE.smallest);
  const size = sizeToFit(line, room);
  const value = lines ? drawLines(lines, pen) : textAt(LEFT, VALUE.baseline, line, `font-size="${size}" ${pen.bold}`);
  if (!hasTrend) return value;
  const used = lines ? room : textWidth(line, size);
  const left = Math.max(RIGHT - TREND.widest, Math.floor(LEFT + used + TREND.gap));
  return drawTrend(trend, { left, right: RIGHT - 2, top: TREND.top, bottom: TREND.bottom }) + value;
}

function drawReason({ data }: Tile, { colors }: Pen): string {
  const text = fitText(data.message, RIGHT - LEFT, VALUE.smallest);
  return textAt(LEFT, VALUE.baseline - 2, text, `font-size="${VALUE.smallest}" ${paint(colors, 'muted')}`);
}

/** A tile with its corner at the origin. Whatever has the badge's colour is drawn in the current colour. */
export function drawTile(tile: Tile, pen: Pen): string {
  return drawFrame(tile, pen) + drawHeading(tile, pen) + (hasValue(tile) ? drawValue : drawReason)(tile, pen);
}
