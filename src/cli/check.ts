import type { Config } from '../config/compile.ts';
import { type EmbeddedConfig, readManifest } from '../config/embedded.ts';
import { lint } from '../config/lint.ts';
import { loadConfig } from '../config/load.ts';
import { formatDiagnostic, type Severity } from '../config-fields/diagnostics.ts';
import { decode } from '../lib/decode.ts';
import { OperatorError, printOperatorError } from '../lib/errors.ts';
import { plural } from '../lib/text.ts';
import type { Invocation } from './arguments.ts';
import { checkLive } from './check-live.ts';
import { readSetup, type Setup } from './setup.ts';

const BROKEN_MANIFEST =
  'bad YAML; check the indentation, and put text that holds ": " or starts with a symbol in quotes';
const NO_CONFIG =
  'this file is for Kubernetes, and holds no config: no "config" value and no text in it has badges, metrics, graphs, cards or status';

function countContents({ entries, graphs, cards }: Config): string[] {
  const counts = [plural(entries.size, 'entry', 'entries'), plural(graphs.size, 'graph')];
  return cards.size > 0 ? [...counts, plural(cards.size, 'card')] : counts;
}

/** Prints the last line about a config, and tells whether it has passed. */
function conclude(file: string, contents: string[], severities: Severity[], { strict }: Invocation): boolean {
  const errors = severities.filter((severity) => severity === 'error').length;
  const warnings = severities.filter((severity) => severity === 'warning').length;
  console.log(`${file}: ${[...contents, plural(errors, 'error'), plural(warnings, 'warning')].join(', ')}`);
  return errors === 0 && !(strict && warnings > 0);
}

async function checkConfig(setup: Setup, invocation: Invocation, embedded?: EmbeddedConfig): Promise<boolean> {
  const { settings, options } = setup;
  const { config, diagnostics } = await loadConfig(embedded ? Buffer.from(embedded.text) : setup.bytes, {
    ...options,
    willConnect: Boolean(invocation.live),
    isForCluster: embedded && !invocation.live,
    lint,
  });
  for (const one of diagnostics) console.log(formatDiagnostic(options.file, { ...one, ...embedded?.locate(one) }));

  const severities = diagnostics.map(({ severity }) => severity);
  if (config && invocation.live) severities.push(...(await checkLive(config, settings)));
  return conclude(options.file, config ? countContents(config) : [], severities, invocation);
}

async function checkFile(invocation: Invocation): Promise<boolean> {
  const setup = readSetup(invocation);
  const { file } = setup.options;
  const manifest = readManifest(decode(setup.bytes).text);
  if (!manifest) return checkConfig(setup, invocation);
  if (manifest.configs.length === 0) {
    const position = manifest.brokenAt ?? { line: 1, column: 1 };
    const message = manifest.brokenAt ? BROKEN_MANIFEST : NO_CONFIG;
    console.log(formatDiagnostic(file, { ...position, severity: 'error', message }));
    return conclude(file, [], ['error'], invocation);
  }
  const passes = [];
  for (const config of manifest.configs) passes.push(await checkConfig(setup, invocation, config));
  return passes.every(Boolean);
}

export async function check(invocation: Invocation): Promise<number> {
  const passes = [];
  for (const config of invocation.configs ?? [undefined]) {
    try {
      passes.push(await checkFile({ ...invocation, config }));
    } catch (error) {
      if (!(error instanceof OperatorError)) throw error;
      printOperatorError(error);
      passes.push(false);
    }
  }
  return passes.every(Boolean) ? 0 : 1;
}
