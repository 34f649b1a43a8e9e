import type { Catalog } from '../config/catalog.ts';
import { readSettings, type Settings } from '../config/environment.ts';
import { findConfig, readConfigFile } from '../config/file.ts';
import { type LoadOptions, loadConfig } from '../config/load.ts';
import { systemClock } from '../lib/clock.ts';
import { type Diagnostic, formatDiagnostic } from '../lib/diagnostics.ts';
import { DAY } from '../lib/duration.ts';
import { OperatorError } from '../lib/errors.ts';
import { plural, printable } from '../lib/text.ts';
import type { Backend } from '../prometheus/backend.ts';
import { connect } from '../prometheus/connect.ts';
import { QueryContext } from '../prometheus/query-context.ts';
import type { Invocation } from './arguments.ts';

export interface Setup {
  settings: Settings;
  options: LoadOptions;
  bytes: Buffer;
}

export function readSetup({ config }: Invocation): Setup {
  const settings = readSettings(process.env);
  const file = findConfig(config || settings.configPath);
  return {
    settings,
    bytes: readConfigFile(file),
    options: { file, variables: process.env, prometheusUrl: settings.prometheusUrl, willConnect: true },
  };
}

export function printProblems(file: string, problems: readonly Diagnostic[]): void {
  for (const problem of problems) console.error(formatDiagnostic(file, problem));
}

/** Prints the problems and throws if any is an error. Otherwise the warnings are the caller's to show. */
export async function requireCatalog({ bytes, options }: Setup): Promise<{ catalog: Catalog; warnings: Diagnostic[] }> {
  const { catalog, problems } = await loadConfig(bytes, options);
  if (catalog) return { catalog, warnings: problems };
  printProblems(options.file, problems);
  throw new OperatorError(
    `${options.file} has ${plural(problems.filter(({ severity }) => severity === 'error').length, 'error')}`,
  );
}

export type Inquire = (onMistake: (detail: string) => void) => QueryContext;

/** For a command that runs once: it waits for slow queries, asks each once, and never takes an old value. */
export function connectOnce(catalog: Catalog, { queryTimeout }: Settings): Inquire {
  const warned = (_: string, warning: string): void => console.error(printable(`Prometheus warns: ${warning}`));
  const observer = { lookedUp() {}, queried() {}, warned };
  const cache = connect({
    backend: catalog.backend as Backend,
    queryTimeout,
    entryCount: catalog.entries.size,
    clock: systemClock,
    observer,
  });
  return (onMistake) => new QueryContext(cache, { ttl: DAY, staleIfError: 0 }, true, onMistake);
}
