import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/lint.ts';
import type { Card } from './items.ts';

/** Warns where a card's own text has characters that a PNG cannot draw. */
export function lintCardText({ title = '', path, items }: Card, diagnostics: Diagnostics): void {
  lintPngText([title, ...items.map(({ ownText }) => ownText)].join(' '), path, diagnostics);
}
