import { cutText, oneLine } from '../../drawing/cut-text.ts';
import { clustersOf } from '../../drawing/natural-width.ts';
import { textAt, textWidth } from '../../drawing/svg-text.ts';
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

/** After a space, or after a sign that parts a path or a host name. */
const BREAK = /(?<=[\s/_-]|\D[.,:])/;

/** As much as fits on a first line, and the rest. It breaks between words, unless the rest would then not fit. */
function breakInTwo(text: string, fits: (line: string) => boolean): string[] {
  const breakBetween = (pieces: string[]): string[] => {
    let count = 1;
    while (
      count < pieces.length &&
      fits(
        pieces
          .slice(0, count + 1)
          .join('')
          .trimEnd(),
      )
    )
      count++;
    return [pieces.slice(0, count).join('').trimEnd(), pieces.slice(count).join('').trimStart()];
  };
  const betweenWords = [text.split(/(?<= )/), text.split(BREAK)].map(breakBetween).find((lines) => lines.every(fits));
  return betweenWords ?? breakBetween(clustersOf(text));
}

/** A text that is too wide first shrinks, then takes two lines, and only then is cut. What tells it from `others` stays. */
export function fitInSlot(text: string, room: number, slot: TextSlot, others: readonly string[] = []): FittedText {
  const { largest, smallest, baseline, twoLines } = slot;
  const line = oneLine(text);
  if (textWidth(line, smallest) <= room) {
    const size = largest > smallest ? clamp(Math.floor(room / textWidth(line, 1)), smallest, largest) : largest;
    return { lines: [{ text: line, baseline }], size };
  }
  const { size, baselines } = twoLines;
  const fits = (part: string): boolean => textWidth(part, size) <= room;
  const cut = cutText(
    line,
    (whole) => textWidth(whole, size) <= 2 * room && breakInTwo(whole, fits).every(fits),
    others,
  );
  const [first = '', second] = breakInTwo(cut, fits);
  if (!second) return { lines: [{ text: first, baseline }], size };
  const lines = [
    { text: first, baseline: baselines[0] },
    { text: second, baseline: baselines[1] },
  ];
  return { lines, size };
}

export function fittedWidth({ lines, size }: FittedText): number {
  return Math.max(...lines.map(({ text }) => textWidth(text, size)));
}

export function drawFitted({ lines, size }: FittedText, left: number, attributes: string): string {
  return lines.map(({ text, baseline }) => textAt(left, baseline, text, `font-size="${size}" ${attributes}`)).join('');
}
