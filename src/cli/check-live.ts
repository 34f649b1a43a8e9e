import type { Config } from '../config/compile.ts';
import type { Settings } from '../config/environment.ts';
import type { Severity } from '../config-fields/diagnostics.ts';
import { publishedBy } from '../features.ts';
import { toAppError } from '../lib/errors.ts';
import { printable } from '../lib/text.ts';
import type { LiveReport } from '../publishing/published.ts';
import { oneShotDependencies, oneShotQueries } from './one-shot.ts';

/** Runs everything against Prometheus, printing as it goes, and gives the severity of each thing it found. */
export async function checkLive(config: Config, settings: Settings): Promise<Severity[]> {
  const dependencies = await oneShotDependencies(config, settings);
  const published = publishedBy(config, dependencies);
  const severities: Severity[] = [];

  for (const [index, { name, check }] of published.entries()) {
    process.stdout.write(printable(`[${index + 1}/${published.length}] ${name}: `));
    const warnings = new Set<string>();
    const startedAt = performance.now();
    let report: LiveReport;
    try {
      report = await check(oneShotQueries(dependencies), (warning) => warnings.add(warning));
    } catch (error) {
      const { phrase, detail } = toAppError(error);
      report = { summary: phrase, details: [`error: ${detail}`] };
      severities.push('error');
    }
    console.log(printable(`${report.summary}, ${Math.round(performance.now() - startedAt)} ms`));
    for (const line of report.details) console.log(printable(`    ${line}`));
    for (const warning of warnings) {
      console.log(printable(`    warning: ${warning}`));
      severities.push('warning');
    }
  }
  return severities;
}
