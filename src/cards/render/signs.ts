// What a tile and a table's cell show besides their text: a mark, a bar and a sparkline, all in the current colour.
import { type Palette, rgbOf, toneOf, visibleOn } from '../../drawing/palettes.ts';
import { type Box, pixel } from '../../drawing/plot.ts';
import { sparklineShape } from '../../drawing/sparkline.ts';
import type { Summary } from '../../prometheus/summary.ts';
import type { Tile } from '../../publishing/badges.ts';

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

export const MARK_SIZE = 14;
/** How far a sparkline's shade reaches below its lowest point. */
const SHADE_DEPTH = 4;

/** In a box of MARK_SIZE: a tick, a triangle with an exclamation mark, and a stop sign with a cross. */
export const MARKS: Record<Grade, string> = {
  good: '<path d="m2.5 7.5 3 3 6-7" fill="none" stroke="currentColor" stroke-width="1.8"/>',
  warning:
    '<path d="m7 1.5 6 10.5H1z" stroke="currentColor" stroke-width="1.6"/><path d="M7 5.2v3M7 10.6h0" stroke="#1f2328" stroke-width="1.5"/>',
  bad: '<path d="M4.1 0h5.8L14 4.1v5.8L9.9 14H4.1L0 9.9V4.1z"/><path d="m4.6 4.6 4.8 4.8m0-4.8L4.6 9.4" stroke="#fff" stroke-width="1.6"/>',
};

export function colorOf({ data }: Tile): string {
  return toneOf(data.color);
}

export function hasValue({ data }: Tile): boolean {
  return !data.isError && !data.isMissing;
}

export function gradeOfTile(tile: Tile): Grade | undefined {
  return tile.isGraded && hasValue(tile) ? gradeOf(colorOf(tile)) : undefined;
}

/** The same colour has the same class in every card, so cards that are inlined in one page do not clash. */
export function classOf(color: string): string {
  return `color-${color.replace(/\W/g, '_')}`;
}

/** The attributes that make the tile's colour the current one. */
export function tileColor(tile: Tile, colors: Palette): string {
  return `class="${classOf(colorOf(tile))}" color="${visibleOn(colors, colorOf(tile))}" fill="currentColor"`;
}

export function drawTrend(trend: Summary, box: Box): string {
  const { line, shade, endX, endY } = sparklineShape(trend, { ...box, bottom: box.bottom - SHADE_DEPTH }, box.bottom);
  return (
    `<path d="${shade}" fill-opacity=".14"/>` +
    `<path d="${line}" fill="none" stroke="currentColor" stroke-width="1.5"/>` +
    `<circle cx="${endX}" cy="${endY}" r="2.2"/>`
  );
}

/** A track that is filled to `share`. Anything above zero shows. */
export function drawBar(share: number, { left, right, top, bottom }: Box): string {
  const part = (width: number, attributes = ''): string =>
    `<rect x="${pixel(left)}" y="${top}" width="${pixel(width)}" height="${bottom - top}" rx="${Math.min(2, (bottom - top) / 2)}"${attributes}/>`;
  return part(right - left, ' fill-opacity=".18"') + (share > 0 ? part(Math.max(1, share * (right - left))) : '');
}
