import { pixel } from '../../badges/plot.ts';
import { cleanText, escapeMarkup } from '../../lib/text.ts';
import measure from '../../lib/text-width.ts';

export const FONT_SIZE = 11;

/** The widths are Verdana's. DejaVu Sans matches it closely, and the PNG's Open Sans is narrower. */
export function textWidth(text: string, size = FONT_SIZE): number {
  return (measure(text, { font: '11px Verdana' }) * size * 1.03) / FONT_SIZE;
}

/** The text on one line, cut with an ellipsis where it would be wider than `width`. */
export function fitText(text: string, width: number, size = FONT_SIZE): string {
  const line = cleanText(text.slice(0, 1000)).replace(/\s+/g, ' ').trim();
  if (textWidth(line, size) <= width) return line;
  let kept = '';
  let room = width - textWidth('…', size);
  for (const character of line) {
    room -= textWidth(character, size);
    if (room < 0) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

export function textAt(x: number, y: number, text: string, attributes = ''): string {
  return `<text x="${pixel(x)}" y="${pixel(y)}"${attributes && ` ${attributes}`}>${escapeMarkup(text)}</text>`;
}

export function svgDocument(width: number, height: number, title: string, content: string): string {
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ` +
    `font-family="Verdana,DejaVu Sans,sans-serif" font-size="${FONT_SIZE}"><title>${escapeMarkup(title)}</title>${content}</svg>`
  );
}
