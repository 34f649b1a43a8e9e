import { dirname, resolve } from 'node:path';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { type LoadContext, severityOfAbsence } from '../config-fields/interpolate.ts';
import { OperatorError } from '../lib/errors.ts';
import { fileErrorCause } from '../lib/files.ts';
import { didYouMean } from '../lib/suggest.ts';
import { readIconFile } from './icon-file.ts';
import { type BadgeIcon, findIcon, type Icon, type IconFile, iconNames } from './icons.ts';

const FILE_NAME = /\/|\.(svg|png|jpe?g|gif|ico|webp)$/i;

/** The end of a message. For a name without its set, it offers each set that has the name. */
function iconHint(reference: string): string {
  const name = reference.toLowerCase().replace(/^(si|mdi)[:-]/, '');
  const exact = [`si:${name}`, `mdi:${name}`].filter((candidate) => findIcon(candidate));
  if (exact.length > 0) return `; did you mean ${exact.map((candidate) => `"${candidate}"`).join(' or ')}?`;
  const guesses = reference.includes(':') ? [reference] : [`mdi:${name}`, `si:${name}`];
  const names = iconNames();
  return guesses.map((guess) => didYouMean(guess, names)).find(Boolean) ?? '; write si:SLUG or mdi:NAME';
}

/** Takes `si:SLUG` or `mdi:NAME`. */
export function compileIcon(reference: string | undefined, path: Path, diagnostics: Diagnostics): Icon | undefined {
  if (reference === undefined) return undefined;
  const icon = findIcon(reference.trim());
  if (!icon) diagnostics.error(path, `unknown icon "${reference}"${iconHint(reference.trim())}`);
  return icon;
}

/** The files that each load of a config has read, so that entries with the same icon share it. */
const filesRead = new WeakMap<Diagnostics, Map<string, IconFile>>();

function compileIconFile(
  name: string,
  path: Path,
  context: LoadContext,
  diagnostics: Diagnostics,
): IconFile | undefined {
  const files = filesRead.get(diagnostics) ?? new Map<string, IconFile>();
  filesRead.set(diagnostics, files);
  try {
    if (/^(https?|data):/i.test(name)) throw new OperatorError('it is a URL; save the image beside the config');
    const location = resolve(dirname(context.file), name);
    context.onIncludedFile?.(location);
    const icon = files.get(name) ?? readIconFile(location);
    files.set(name, icon);
    return icon;
  } catch (error) {
    if (error instanceof OperatorError) diagnostics.error(path, `cannot use the icon "${name}": ${error.message}`);
    else diagnostics.add(severityOfAbsence(context), path, `cannot read the icon "${name}": ${fileErrorCause(error)}`);
    return undefined;
  }
}

/** Takes what `compileIcon` does, or the path of an image, relative to the config file. */
export function compileBadgeIcon(
  reference: string | undefined,
  path: Path,
  context: LoadContext,
  diagnostics: Diagnostics,
): BadgeIcon | undefined {
  const isFile = reference !== undefined && FILE_NAME.test(reference.trim());
  return isFile
    ? compileIconFile(reference.trim(), path, context, diagnostics)
    : compileIcon(reference, path, diagnostics);
}
