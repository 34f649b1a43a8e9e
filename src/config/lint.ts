import { parser } from '@prometheus-io/lezer-promql';
import { RE2JS } from 're2js';
import { openGaps } from '../badges/color-ranges.ts';
import type { Entry } from '../badges/config.ts';
import { lintCardText } from '../cards/check.ts';
import { resolveCards } from '../cards/items.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { publishedBy } from '../features.ts';
import { lintGraphText } from '../graphs/check.ts';
import { messageOf } from '../lib/errors.ts';
import { plainNumber } from '../lib/numbers.ts';
import type { StatusConfig } from '../status/config.ts';
import { patternsOf } from '../status/selector.ts';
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

function lintSelectors({ sets, matchPaths }: StatusConfig, diagnostics: Diagnostics): void {
  for (const [index, { selector }] of sets.entries()) {
    for (const { pattern, offset } of patternsOf(selector)) {
      try {
        RE2JS.compile(pattern);
      } catch (error) {
        diagnostics.warn(
          { path: matchPaths[index] as Path, offset },
          `Prometheus will refuse this regular expression, so this service set will be missing: ${messageOf(error)}`,
        );
      }
    }
  }
}

/** What `check` looks for beyond the loader. The PromQL and RE2 parsers are too heavy to load into every server. */
export function lint(config: Config, diagnostics: Diagnostics): void {
  const { entries, graphs, entryGraphs, cards, status } = config;
  for (const entry of entries.values()) {
    lintQuery(entry.query.promql, entry.path, diagnostics);
    lintColors(entry, diagnostics);
  }
  for (const graph of graphs.values()) lintQuery(graph.promql, graph.path, diagnostics);
  for (const graph of [...graphs.values(), ...entryGraphs.values()]) lintGraphText(graph, diagnostics);
  for (const card of resolveCards(cards, () => publishedBy(config))) lintCardText(card, diagnostics);
  if (status) lintSelectors(status, diagnostics);
}
