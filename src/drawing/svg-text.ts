import { escapeMarkup } from '../lib/text.ts';
import { cutText } from './cut-text.ts';
import { isRightToLeft, keepSignsLeft, naturalWidth } from './natural-width.ts';
import { pixel } from './plot.ts';

export const FONT_SIZE = 11;

/** The same as in page.css. A PNG has none of them, and takes Open Sans. */
const FONTS = '-apple-system,BlinkMacSystemFont,Segoe UI,Roboto,Noto Sans,Liberation Sans,sans-serif';

/** The room that a text needs. The viewer's font is unknown, so it is measured as Verdana, which is wider than most. */
export function textWidth(text: string, size = FONT_SIZE): number {
  return (naturalWidth(text, '11px Verdana') * size * 1.03) / FONT_SIZE;
}

/** The text on one line, cut where it would be wider than `width`. What tells it from `others` stays. */
export function fitText(text: string, width: number, size = FONT_SIZE, others: readonly string[] = []): string {
  return cutText(text, (line) => textWidth(line, size) <= width, others);
}

/**
 * Wraps right-to-left text in Unicode's embedding marks, so that a number or an ellipsis stands on the proper side.
 * SVG's `direction` would do that too, but it also moves the text.
 */
function inReadingOrder(text: string): string {
  return isRightToLeft(text) ? `\u202b${keepSignsLeft(text)}\u202c` : text;
}

export function textAt(x: number, y: number, text: string, attributes = ''): string {
  return `<text x="${pixel(x)}" y="${pixel(y)}"${attributes && ` ${attributes}`}>${escapeMarkup(inReadingOrder(text))}</text>`;
}

export function svgDocument(width: number, height: number, title: string, content: string): string {
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ` +
    `font-family="${FONTS}" font-size="${FONT_SIZE}"><title>${escapeMarkup(title)}</title>${content}</svg>`
  );
}
