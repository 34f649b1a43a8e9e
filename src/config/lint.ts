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

/**
 * `$node`, `${node:regex}` or `[[node]]`, and comments, which are matched to be skipped. `MSSQL$EXPRESS` is none, and
 * `${NODE}` has a warning of its own.
 */
const VARIABLE =
  /(?<![\w\\$])\$(?:([A-Za-z_]\w*)|\{(?![A-Z\d_]+(?:\}|:-))([A-Za-z_]\w*)[^{}]{0,40}\})|\[\[([A-Za-z_]\w*)\]\]|(?<=^|\s)#.*/gm;

function inPlaceOf(variable: string): string {
  if (/^__.*_m?s$/.test(variable)) return 'write the number in its place';
  if (variable === '__range') return 'write the window in its place, such as 24h';
  if (/interval$/.test(variable)) return 'write a duration in its place, such as 5m';
  return 'write its value in its place, or leave the matcher out and set each to that label';
}

/** Gives whether there was one. In `label_replace`, `$name` can be a named group of the regular expression. */
function lintVariables(promql: string, path: Path, diagnostics: Diagnostics): boolean {
  const seen = new Set<string>();
  for (const { 0: written, 1: plain, 2: braced, 3: bracketed, index: offset } of promql.matchAll(VARIABLE)) {
    const name = plain ?? braced ?? bracketed;
    if (!name || seen.has(name) || promql.includes(`<${name}>`)) continue;
    seen.add(name);
    diagnostics.warn(
      { path, offset },
      `${written} is a Grafana variable, which nothing fills in here; ${inPlaceOf(name)}`,
    );
  }
  return seen.size > 0;
}

function lintQuery(promql: string, path: Path, diagnostics: Diagnostics): void {
  const offset = promql === '' || lintVariables(promql, path, diagnostics) ? undefined : firstSyntaxError(promql);
  if (offset === undefined) return;
  diagnostics.warn(
    { path, offset },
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
    lintVariables(selector, matchPaths[index] as Path, diagnostics);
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
    lintQuery(entry.query.promql, [...entry.path, 'query'], diagnostics);
    lintColors(entry, diagnostics);
  }
  for (const { promql, path } of [...graphs.values()].flatMap(({ queries }) => queries)) {
    lintQuery(promql, path, diagnostics);
  }
  for (const graph of [...graphs.values(), ...entryGraphs.values()]) lintGraphText(graph, diagnostics);
  for (const card of resolveCards(cards, () => publishedBy(config))) lintCardText(card, diagnostics);
  if (status) lintSelectors(status, diagnostics);
}
