import { lint } from '../config/lint.ts';
import { loadConfig } from '../config/load.ts';
import { formatDiagnostic } from '../lib/diagnostics.ts';
import { plural } from '../lib/text.ts';
import type { Invocation } from './arguments.ts';
import { checkLive } from './check-live.ts';
import { readSetup } from './setup.ts';

export async function check(invocation: Invocation): Promise<number> {
  const { settings, bytes, options } = readSetup(invocation);
  const { config, diagnostics } = await loadConfig(bytes, { ...options, willConnect: Boolean(invocation.live), lint });
  for (const diagnostic of diagnostics) console.log(formatDiagnostic(options.file, diagnostic));

  const severities = diagnostics.map(({ severity }) => severity);
  if (config && invocation.live) severities.push(...(await checkLive(config, settings)));
  const errors = severities.filter((severity) => severity === 'error').length;
  const warnings = severities.length - errors;
  const contents = config
    ? `${plural(config.entries.size, 'entry', 'entries')}, ${plural(config.graphs.size, 'graph')}, `
    : '';
  console.log(`${options.file}: ${contents}${plural(errors, 'error')}, ${plural(warnings, 'warning')}`);
  return errors > 0 || (invocation.strict && warnings > 0) ? 1 : 0;
}
