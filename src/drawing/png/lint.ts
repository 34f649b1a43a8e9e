import type { Diagnostics, Path } from '../../config-fields/diagnostics.ts';
import { missingFromPngFont } from './font.ts';

const SHOWN_CHARACTERS = 5;

/** Warns where the config's own text has characters that a PNG cannot draw. */
export function lintPngText(text: string, path: Path, diagnostics: Diagnostics): void {
  const missing = missingFromPngFont(text);
  if (missing.length === 0) return;
  const shown = missing.slice(0, SHOWN_CHARACTERS).join(' ') + (missing.length > SHOWN_CHARACTERS ? ' …' : '');
  diagnostics.warn(path, `the font of PNGs lacks ${shown}, so format=png shows a stand-in; the SVG is not affected`);
}
