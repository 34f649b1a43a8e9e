import type { Config } from '../config/compile.ts';
import { lint } from '../config/lint.ts';
import { loadConfig } from '../config/load.ts';
import { formatDiagnostic } from '../config-fields/diagnostics.ts';
import { plural } from '../lib/text.ts';
import type { Invocation } from './arguments.ts';
import { checkLive } from './check-live.ts';
import { readSetup } from './setup.ts';

function countContents({ entries, graphs, cards }: Config): string[] {
  const counts = [plural(entries.size, 'entry', 'entries'), plural(graphs.size, 'graph')];
  return cards.size > 0 ? [...counts, plural(cards.size, 'card')] : counts;
}

export async function check(invocation: Invocation): Promise<number> {
  const { settings, bytes, options } = readSetup(invocation);
  const { config, diagnostics } = await loadConfig(bytes, {
    ...options,
    willConnect: Boolean(invocation.live),
    lint,
  });
  for (const diagnostic of diagnostics) console.log(formatDiagnostic(options.file, diagnostic));

  const severities = diagnostics.map(({ severity }) => severity);
  if (config && invocation.live) severities.push(...(await checkLive(config, settings)));
  const errors = severities.filter((severity) => severity === 'error').length;
  const warnings = severities.filter((severity) => severity === 'warning').length;
  const counts = [...(config ? countContents(config) : []), plural(errors, 'error'), plural(warnings, 'warning')];
  console.log(`${options.file}: ${counts.join(', ')}`);
  return errors > 0 || (invocation.strict && warnings > 0) ? 1 : 0;
}
