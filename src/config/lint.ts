import { parser } from '@prometheus-io/lezer-promql';
import { openGaps } from '../badges/color-ranges.ts';
import type { Diagnostics } from '../lib/diagnostics.ts';
import { plainNumber } from '../lib/numbers.ts';
import type { Catalog } from './catalog.ts';
import type { Origins } from './compile.ts';

function firstSyntaxError(promql: string): number | undefined {
  const cursor = parser.parse(promql).cursor();
  do {
    if (cursor.type.isError) return cursor.from;
  } while (cursor.next());
  return undefined;
}

/** What `check` looks for beyond the loader. The PromQL parser is too heavy to load into every server. */
export function lint({ entries, graphs }: Catalog, origins: Origins, diagnostics: Diagnostics): void {
  for (const item of [...entries.values(), ...graphs.values()]) {
    const path = origins.get(item) ?? [];
    const promql = 'recipe' in item ? item.query.promql : item.promql;
    const offset = promql === '' ? undefined : firstSyntaxError(promql);
    if (offset !== undefined) {
      diagnostics.warn(
        { path: [...path, 'query'], offset },
        'the query does not parse as PromQL from here; that is fine only if it is MetricsQL for VictoriaMetrics',
      );
    }
    if (!('recipe' in item) || item.recipe.color !== undefined || item.recipe.colorExpr) continue;
    for (const [from, to] of openGaps(item.recipe.ranges)) {
      diagnostics.warn(
        [...path, 'colors'],
        `numbers between ${plainNumber(from)} and ${plainNumber(to)} get no colour; widen a range, or add color`,
      );
    }
  }
}
