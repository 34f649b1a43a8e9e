import { lint } from '../config/lint.ts';
import { loadConfig } from '../config/load.ts';
import { formatDiagnostic } from '../lib/diagnostics.ts';
import { plural } from '../lib/text.ts';
import type { Invocation } from './arguments.ts';
import { checkLive } from './check-live.ts';
import { connectOnce, readSetup } from './setup.ts';

export async function check(invocation: Invocation): Promise<number> {
  const { settings, bytes, options } = readSetup(invocation);
  const { catalog, problems } = await loadConfig(bytes, {
    ...options,
    willConnect: Boolean(invocation.live),
    inspect: lint,
  });
  for (const problem of problems) console.log(formatDiagnostic(options.file, problem));

  const severities = problems.map(({ severity }) => severity);
  if (catalog && invocation.live) severities.push(...(await checkLive(catalog, connectOnce(catalog, settings))));
  const errors = severities.filter((severity) => severity === 'error').length;
  const warnings = severities.length - errors;
  const contents = catalog
    ? `${plural(catalog.entries.size, 'entry', 'entries')}, ${plural(catalog.graphs.size, 'graph')}, `
    : '';
  console.log(`${options.file}: ${contents}${plural(errors, 'error')}, ${plural(warnings, 'warning')}`);
  return errors > 0 || (invocation.strict && warnings > 0) ? 1 : 0;
}
