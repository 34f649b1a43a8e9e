import { readFileSync } from 'node:fs';
import { assetPath } from './assets.ts';

const FILES: Record<string, string> = {
  '10px Verdana': 'verdana-10px-normal',
  'bold 10px Verdana': 'verdana-10px-bold',
  '11px Verdana': 'verdana-11px-normal',
  'bold 11px Helvetica': 'helvetica-11px-bold',
};
const tables = new Map<string, Float64Array>();

/** A font's widths, as sorted triples: the first and last code point of a run, and the width that they share. */
function tableOf(font: string): Float64Array {
  let table = tables.get(font);
  if (!table) {
    table = new Float64Array(new Uint8Array(readFileSync(assetPath(`${FILES[font]}.widths`))).buffer);
    tables.set(font, table);
  }
  return table;
}

function widthOf(table: Float64Array, code: number): number {
  if (code <= 31 || code === 127) return 0;
  let low = 0;
  // Each run has at least one code point, so a letter's run cannot come later than this.
  let high = Math.min(table.length / 3 - 1, code);
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((table[3 * middle] as number) <= code) low = middle;
    else high = middle - 1;
  }
  return code <= (table[3 * low + 1] as number) ? (table[3 * low + 2] as number) : widthOf(table, 'm'.charCodeAt(0));
}

/**
 * The anafanafo package's measurements, from its own tables. The package holds all four fonts as nested arrays, which
 * is 5 MB of heap, so the build gives badge-maker this module in its place.
 */
export default function measure(text: string, { font }: { font: string }): number {
  const table = tableOf(font);
  let width = 0;
  for (const character of text) width += widthOf(table, character.codePointAt(0) as number);
  return width;
}
