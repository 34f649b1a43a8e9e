import { parser } from '@prometheus-io/lezer-promql';
import { openGaps } from '../badges/color-ranges.ts';
import type { Entry } from '../badges/config.ts';
import { lintGraphText } from '../graphs/lint.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { plainNumber } from '../lib/numbers.ts';
import type { Config } from './compile.ts';

function firstSyntaxError(promql: string): number | undefined {
  const cursor = parser.parse(promql).cursor();
  do {
    if (cursor.type.isError) return cursor.from;
  } while (cursor.next());
  return undefined;
}

function lintQuery(promql: string, path: Path, diagnostics: Diagnostics): void {
  const offset = promql === '' ? undefined : firstSyntaxError(promql);
  if (offset === undefined) return;
  diagnostics.warn(
    { path: [...path, 'query'], offset },
    'the query does not parse as PromQL from here; that is fine only if it is MetricsQL for VictoriaMetrics',
  );
}

function lintColors({ valueFormat, path }: Entry, diagnostics: Diagnostics): void {
  if (valueFormat.color !== undefined || valueFormat.colorExpr) return;
  for (const [from, to] of openGaps(valueFormat.ranges)) {
    diagnostics.warn(
      [...path, 'colors'],
      `numbers between ${plainNumber(from)} and ${plainNumber(to)} get no colour; widen a range, or add color`,
    );
  }
}

/** What `check` looks for beyond the loader. The PromQL parser is too heavy to load into every server. */
export function lint({ entries, graphs, entryGraphs }: Config, diagnostics: Diagnostics): void {
  for (const entry of entries.values()) {
    lintQuery(entry.query.promql, entry.path, diagnostics);
    lintColors(entry, diagnostics);
  }
  for (const graph of graphs.values()) lintQuery(graph.promql, graph.path, diagnostics);
  for (const graph of [...graphs.values(), ...entryGraphs.values()]) lintGraphText(graph, diagnostics);
}
