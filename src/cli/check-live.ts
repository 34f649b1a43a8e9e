import type { Catalog } from '../config/catalog.ts';
import type { Severity } from '../lib/diagnostics.ts';
import { toAppError } from '../lib/errors.ts';
import { printable } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type Examination, examineEntry, examineGraph, examineStatus } from './examine.ts';
import type { Inquire } from './setup.ts';

type Examine = (inquiry: QueryContext) => Promise<Examination>;

/** Runs everything against Prometheus, printing as it goes, and gives the severity of each thing it found. */
export async function checkLive({ entries, graphs, status }: Catalog, inquire: Inquire): Promise<Severity[]> {
  const subjects: [string, Examine][] = [
    ...[...entries.values()].map((entry): [string, Examine] => [entry.name, (inquiry) => examineEntry(entry, inquiry)]),
    ...[...graphs.values()].map((graph): [string, Examine] => [
      `graphs/${graph.name}`,
      (inquiry) => examineGraph(graph, inquiry),
    ]),
  ];
  if (status) subjects.push(['status', (inquiry) => examineStatus(status, inquiry)]);

  const severities: Severity[] = [];
  for (const [index, [name, examine]] of subjects.entries()) {
    process.stdout.write(printable(`[${index + 1}/${subjects.length}] ${name}: `));
    const warnings = new Set<string>();
    const started = performance.now();
    const { summary, details } = await examine(inquire((warning) => warnings.add(warning))).catch(
      (error): Examination => {
        const { phrase, detail } = toAppError(error);
        severities.push('error');
        return { summary: phrase, details: [`error: ${detail}`] };
      },
    );
    console.log(printable(`${summary}, ${Math.round(performance.now() - started)} ms`));
    for (const line of [...details, ...[...warnings].map((warning) => `warning: ${warning}`)])
      console.log(printable(`    ${line}`));
    severities.push(...[...warnings].map((): Severity => 'warning'));
  }
  return severities;
}
