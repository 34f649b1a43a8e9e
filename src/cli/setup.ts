import type { Config } from '../config/compile.ts';
import { readSettings, type Settings } from '../config/environment.ts';
import { changeTimeOf, findConfig, readConfigFile } from '../config/file.ts';
import { type LoadOptions, loadConfig } from '../config/load.ts';
import { type Diagnostic, formatDiagnostic } from '../config-fields/diagnostics.ts';
import { OperatorError } from '../lib/errors.ts';
import { plural } from '../lib/text.ts';
import type { Invocation } from './arguments.ts';

export interface Setup {
  settings: Settings;
  options: LoadOptions;
  bytes: Buffer;
}

/** Reads the variables and the config file, as every command that needs them does. */
export function readSetup({ config, port }: Invocation): Setup {
  const settings = readSettings(process.env, process.stdout.isTTY);
  if (port !== undefined) settings.server.port = port;
  const file = findConfig(config || settings.configPath);
  return {
    settings,
    bytes: readConfigFile(file),
    options: {
      file,
      changedAt: changeTimeOf(file),
      variables: process.env,
      prometheusUrl: settings.prometheusUrl,
      publicUrl: settings.publicUrl,
      willConnect: true,
    },
  };
}

export function printDiagnostics(file: string, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(file, diagnostic));
}

/** Prints the diagnostics and throws if any is an error. Otherwise the warnings are the caller's to show. */
export async function requireConfig({ bytes, options }: Setup): Promise<{ config: Config; warnings: Diagnostic[] }> {
  const { config, diagnostics } = await loadConfig(bytes, options);
  if (config) return { config, warnings: diagnostics };
  printDiagnostics(options.file, diagnostics);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  throw new OperatorError(`${options.file} has ${plural(errors.length, 'error')}`);
}
