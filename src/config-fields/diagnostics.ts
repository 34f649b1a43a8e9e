import { printable } from '../lib/text.ts';

/** A note tells of something that may surprise and is no mistake, so `check --strict` passes with it. */
export type Severity = 'error' | 'warning' | 'note';
export type Path = readonly (string | number)[];

/** Where in the config something is: at a path's value, at its key, or so far into its text. */
export interface Place {
  path: Path;
  atKey?: boolean;
  offset?: number;
}

export interface Diagnostic {
  severity: Severity;
  line: number;
  column: number;
  message: string;
}

/** Collects what is wrong with a config, so that one run can report all of it. */
export class Diagnostics {
  readonly all: { severity: Severity; place: Place; message: string }[] = [];
  private readonly errorPaths = new Set<string>();
  private readonly spellings = new Map<string, string>();

  add(severity: Severity, where: Path | Place, message: string): void {
    const place = 'path' in where ? where : { path: where };
    const path = this.asWritten(place.path);
    if (severity === 'error') this.errorPaths.add(path.join());
    this.all.push({ severity, place: { ...place, path }, message });
  }

  error(where: Path | Place, message: string): void {
    this.add('error', where, message);
  }

  warn(where: Path | Place, message: string): void {
    this.add('warning', where, message);
  }

  /** Whether the value at `path` has been refused, and so needs no second message. */
  hasError(path: Path): boolean {
    return this.errorPaths.has(this.asWritten(path).join());
  }

  /** Notes that the file has an older name for the key at `path`. Messages then use that name and its position. */
  spelledAs(path: Path, writtenKey: string): void {
    this.spellings.set(path.join(), writtenKey);
  }

  /** The last key of `path`, as the file spells it. */
  keyAt(path: Path): string {
    return this.spellings.get(path.join()) ?? String(path.at(-1));
  }

  /** Reports a required key that is missing or blank. */
  requireKey(value: unknown, path: Path, example: string): void {
    const isBlank = typeof value === 'string' && value.trim() === '';
    if ((value !== undefined && !isBlank) || this.hasError(path)) return;
    const key = this.keyAt(path);
    this.error(isBlank ? path : path.slice(0, -1), `${key} is missing; add "${key}: ${example}"`);
  }

  private asWritten(path: Path): Path {
    return this.spellings.has(path.join()) ? [...path.slice(0, -1), this.keyAt(path)] : path;
  }
}

export function formatDiagnostic(file: string, { line, column, severity, message }: Diagnostic): string {
  return printable(`${file}:${line}:${column}: ${severity}: ${message}`);
}

/** Of two items with one name the last wins, as in kromgo. An item without a name has been reported already. */
export function byName<Item extends { name: string; path: Path }>(
  items: Item[],
  diagnostics: Diagnostics,
): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items.filter(({ name }) => name.trim() !== '')) {
    if (named.has(item.name))
      diagnostics.warn(item.path, 'this name is used twice, and only the last is served; rename one');
    named.set(item.name, item);
  }
  return named;
}
