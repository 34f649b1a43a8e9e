// What cards and graphs have in common, so that they look alike side by side and beside the status page.
import { type Palette, paint } from './palettes.ts';

/** The space between a panel's edge and what is drawn on it. */
export const PANEL_MARGIN = 16;
export const HEADING_SIZE = 16;

/** As `.card` in page.css. */
const CORNER_RADIUS = 14;

function outline(width: number, height: number): string {
  return `x=".5" y=".5" width="${width - 1}" height="${height - 1}" rx="${CORNER_RADIUS}"`;
}

export function drawBorder(width: number, height: number, colors: Palette): string {
  return `<rect ${outline(width, height)} fill="none" ${paint(colors, 'grid', 'stroke')}/>`;
}

/** The background and the border of a whole picture. */
export function drawPanel(width: number, height: number, colors: Palette): string {
  return `<rect ${outline(width, height)} ${paint(colors, 'background')}/>${drawBorder(width, height, colors)}`;
}

/** The attributes of bold text. A PNG has no bold font, so its letters get an outline. */
export function boldText(colors: Palette, isForPng = false): string {
  const weight = isForPng ? `stroke="${colors.text}" stroke-width=".5"` : 'font-weight="600"';
  return `${paint(colors, 'text')} ${weight}`;
}
