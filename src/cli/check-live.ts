import type { Catalog } from '../config/catalog.ts';
import type { Severity } from '../config/problems.ts';
import { asFailure } from '../failure.ts';
import { printable } from '../text.ts';
import type { Inquiry } from '../views/inquiry.ts';
import { type Examination, examineEntry, examineGraph, examineStatus } from './examine.ts';
import type { Inquire } from './setup.ts';

type Examine = (inquiry: Inquiry) => Promise<Examination>;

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
        const { phrase, detail } = asFailure(error);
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
