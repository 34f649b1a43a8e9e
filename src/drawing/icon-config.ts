import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { didYouMean } from '../lib/suggest.ts';
import { findIcon, type Icon, iconNames } from './icons.ts';

export function compileIcon(reference: string | undefined, path: Path, diagnostics: Diagnostics): Icon | undefined {
  if (reference === undefined) return undefined;
  const icon = findIcon(reference.trim());
  if (icon) return icon;
  const withSet = reference.includes(':') ? reference : `si:${reference}`;
  diagnostics.error(
    path,
    `unknown icon "${reference}"${didYouMean(withSet, iconNames(), '; write si:SLUG or mdi:NAME')}`,
  );
  return undefined;
}
