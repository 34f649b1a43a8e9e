import { printable } from './text.ts';

export type Severity = 'error' | 'warning';
export type Path = readonly (string | number)[];

/** Where in the file a problem is: at a path's value, at its key, or so far into its text. */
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

/** Collects what is wrong, so that one run can report all of it. */
export class Diagnostics {
  readonly all: { severity: Severity; place: Place; message: string }[] = [];

  add(severity: Severity, where: Path | Place, message: string): void {
    this.all.push({ severity, place: 'path' in where ? where : { path: where }, message });
  }

  error(where: Path | Place, message: string): void {
    this.add('error', where, message);
  }

  warn(where: Path | Place, message: string): void {
    this.add('warning', where, message);
  }
}

export function formatDiagnostic(file: string, { line, column, severity, message }: Diagnostic): string {
  return printable(`${file}:${line}:${column}: ${severity}: ${message}`);
}
