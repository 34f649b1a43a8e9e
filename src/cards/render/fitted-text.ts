import { fitText, textAt, textWidth } from '../../drawing/svg-text.ts';
import { clamp } from '../../lib/numbers.ts';

/** Where a text goes in a tile, and the font sizes that it may take. */
export interface TextSlot {
  largest: number;
  smallest: number;
  baseline: number;
  twoLines: { size: number; baselines: [number, number] };
}

export interface FittedText {
  lines: { text: string; baseline: number }[];
  size: number;
}

/** Breaks at the last space that leaves the first line whole. Undefined if there is no such space. */
function breakInTwo(text: string, room: number, { size, baselines }: TextSlot['twoLines']): FittedText | undefined {
  const words = fitText(text, 3 * room, size).split(' ');
  for (let count = words.length - 1; count > 0; count--) {
    const first = words.slice(0, count).join(' ');
    if (textWidth(first, size) > room) continue;
    const second = fitText(words.slice(count).join(' '), room, size);
    const lines = [
      { text: first, baseline: baselines[0] },
      { text: second, baseline: baselines[1] },
    ];
    return { lines, size };
  }
  return undefined;
}

/** A text that is too wide first shrinks, then takes two lines, and only then is cut with an ellipsis. */
export function fitInSlot(text: string, room: number, { largest, smallest, baseline, twoLines }: TextSlot): FittedText {
  const line = fitText(text, room, smallest);
  const broken = line.endsWith('…') ? breakInTwo(text, room, twoLines) : undefined;
  if (broken) return broken;
  const size = clamp(Math.floor(room / textWidth(line, 1)), smallest, largest);
  return { lines: [{ text: line, baseline }], size };
}

export function fittedWidth({ lines, size }: FittedText): number {
  return Math.max(...lines.map(({ text }) => textWidth(text, size)));
}

export function drawFitted({ lines, size }: FittedText, left: number, attributes: string): string {
  return lines.map(({ text, baseline }) => textAt(left, baseline, text, `font-size="${size}" ${attributes}`)).join('');
}
