import type { Diagnostics, Path } from '../../config-fields/diagnostics.ts';
import { clustersOf } from '../natural-width.ts';

/** The code points that Open Sans has, in hexadecimal. A test compares them with the font file. */
const COVERAGE = `
  20-7e a0-17f 192 1a0-1a1 1af-1b0 1ea-1ed 1f0 1fa-1ff 218-21b 237 259 2bc 2c6-2c7 2c9 2d8-2dd 2f3 300-304 306-30c
  30f 312 323 326-328 384-38a 38c 38e-3a1 3a3-3ce 3d1-3d2 3d6 400-486 488-513 5b0-5be 5c1-5c2 5c7 5d0-5ea
  1e00-1e01 1e3e-1e3f 1e80-1e85 1e9e 1ea0-1ef9 1f4d 1fde 2000-200b 2013-2015 2017-201e 2020-2022 2026 2030
  2032-2033 2039-203a 203c 2044 2070 2074-207a 207c-208a 208c-208e 2095-209c 20a3-20a4 20a7 20aa-20ac 2105 2113
  2116 2120 2122 2126 212e 215b-215e 2202 2206 220f 2211-2212 2215 221a 221e 222b 2248 2260 2264-2265 25ca
  a7b3-a7b5 ab53 fb00-fb04 fb2a-fb36 fb38-fb3c fb3e fb40-fb41 fb43-fb44 fb46-fb4b feff fffc-fffd
`;
const COVERED = COVERAGE.replace(/\w+/g, '\\u{$&}').replace(/\s/g, '');
/** White space and invisible controls need no glyph. */
const MISSING = new RegExp(`[^${COVERED}\\s\\p{Cc}\\p{Default_Ignorable_Code_Point}]`, 'u');

export function isMissingFromPngFont(text: string): boolean {
  return MISSING.test(text);
}

/** The characters of the text that a PNG shows a stand-in for, each once. An emoji counts as one. */
export function missingFromPngFont(text: string): string[] {
  return [...new Set(clustersOf(text.normalize()).filter(isMissingFromPngFont))];
}

const SHOWN_CHARACTERS = 5;

/** Warns where the config's own text has characters that a PNG cannot draw. */
export function lintPngText(text: string, path: Path, diagnostics: Diagnostics): void {
  const missing = missingFromPngFont(text);
  if (missing.length === 0) return;
  const shown = missing.slice(0, SHOWN_CHARACTERS).join(' ') + (missing.length > SHOWN_CHARACTERS ? ' …' : '');
  diagnostics.warn(path, `the font of PNGs lacks ${shown}, so format=png shows a stand-in; the SVG is not affected`);
}
