// Variables and file names in the sections of the config that hold secrets. Any text there may be a password, so no
// message repeats it.
import { dirname, resolve } from 'node:path';
import { fileErrorCause, readSecretFile } from '../lib/files.ts';
import type { Diagnostics, Path, Severity } from './diagnostics.ts';

export type Variables = Readonly<Record<string, string | undefined>>;

/** What loading a config needs to know besides the file's content. */
export interface LoadContext {
  file: string;
  /** When that file was last changed, in Unix milliseconds. */
  changedAt?: number;
  variables: Variables;
  prometheusUrl?: string;
  publicUrl?: URL;
  /** False for a check that may run far from the deployment's variables and secrets, whose absence is then a warning. */
  willConnect: boolean;
  /** The config is checked inside a manifest. Its variables, files and placeholders are the cluster's to fill in. */
  isForCluster?: boolean;
  /** Is told of each file that becomes part of the config, before it is read. */
  onIncludedFile?(path: string): void;
  /** An export lets no visitor in, and so needs no password. */
  isExport?: boolean;
}

/** `${NAME}` or `${NAME:-default}`, with a second dollar sign in front if it is meant as text. */
const PLACEHOLDER = /\$(\$?)\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;
const OTHER_SHELL_FORM = /(?<!\$)\$\{[A-Za-z_]\w*(-|:?[=?+])[^}]*\}/;
/** A whole value that another program would replace: `$A`, `$(A)`, `%A%`, `{$A}`, `${env:A}`, `${{ a }}` or `{{ a }}`. */
const FOREIGN_PLACEHOLDER = /^(\$[A-Za-z_]\w*|\$\(.+\)|%[A-Za-z_]\w*%|\{\$.+\}|\$\w*\{.+\}|\{\{.+\}\})$/;

export function severityOfAbsence({ willConnect, isForCluster }: LoadContext): Severity {
  if (isForCluster) return 'note';
  return willConnect ? 'error' : 'warning';
}

/** The text with its variables filled in. One that is unset and has no default is reported, and stays as it is. */
export function interpolate(text: string, path: Path, context: LoadContext, diagnostics: Diagnostics): string {
  if (OTHER_SHELL_FORM.test(text) || FOREIGN_PLACEHOLDER.test(text.replace(PLACEHOLDER, ' x ').trim())) {
    diagnostics.warn(path, `only $\{NAME} and $\{NAME:-default} are replaced, so this stays as it is written`);
  }
  return text.replace(/\n+$/, '').replace(PLACEHOLDER, (whole, isEscaped: string, name: string, fallback?: string) => {
    if (isEscaped) return whole.slice(1);
    const given = Object.hasOwn(context.variables, name) ? context.variables[name] : undefined;
    const value = given?.replace(/[\r\n]+$/, '') || fallback;
    if (value !== undefined) return value;
    // A name in the usual capitals is a variable's. Anything else may be a piece of a password.
    const subject = /^[A-Z_][A-Z\d_]*$/.test(name)
      ? `the environment variable ${name}`
      : 'an environment variable in this value';
    diagnostics.add(severityOfAbsence(context), path, `${subject} is not set`);
    return whole;
  });
}

/** The absolute path of a file that the config names relative to itself. One that holds no text is reported. */
export function locateFile(name: string, path: Path, context: LoadContext, diagnostics: Diagnostics): string {
  const location = resolve(dirname(context.file), name);
  try {
    const content = readSecretFile(location);
    const subject = `the file that ${path.at(-1)} names`;
    if (content.trim() === '') diagnostics.warn(path, `${subject} is empty`);
    if (/[\0\ufffd]/.test(content)) diagnostics.warn(path, `${subject} is not UTF-8 or UTF-16 text; save it as UTF-8`);
  } catch (error) {
    diagnostics.add(severityOfAbsence(context), path, `cannot read ${path.at(-1)}: ${fileErrorCause(error)}`);
  }
  return location;
}
