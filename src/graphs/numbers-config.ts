// How a graph writes its numbers, from its own keys or from those of the entry whose history it draws.
import type { ValueFormat } from '../badges/value.ts';
import type { Path } from '../config-fields/diagnostics.ts';
import type { FormulaCompiler } from '../formulas/compiler.ts';
import type { Formula } from '../formulas/formula.ts';
import { unitOf } from '../formulas/units.ts';
import { plainNumber, roundTo } from '../lib/numbers.ts';
import { NO_LABELS } from '../prometheus/series.ts';
import type { GraphOptions } from './options.ts';
import type { RawGraph } from './schema.ts';

export type NumberOptions = Pick<GraphOptions, 'formatY' | 'unit' | 'prefix' | 'suffix'>;

/** The graph's `valueExpr`, or else its `valueTemplate`. Both are compiled, so that a mistake in either is reported. */
export async function compileFormula(
  raw: RawGraph,
  path: Path,
  formulas: FormulaCompiler,
): Promise<Formula | undefined> {
  const template = await formulas.valueTemplate(raw.valueTemplate, [...path, 'valueTemplate']);
  const expression = await formulas.expression(raw.valueExpr, [...path, 'valueExpr']);
  return expression ?? template;
}

function axisFormat(formula: Formula, decimals: number | undefined): GraphOptions['formatY'] {
  return (result) => {
    const value = plainNumber(decimals === undefined ? result : roundTo(result, decimals));
    try {
      return formula({ value, result, labels: NO_LABELS });
    } catch {
      // An axis has no labels, and a formula that needs one should not cost the whole graph.
      return value;
    }
  };
}

export function graphNumbers({ unit, decimals }: RawGraph, formula: Formula | undefined): NumberOptions {
  if (formula) {
    // The formula does the rounding, so here the unit only says which values are round.
    return { formatY: axisFormat(formula, decimals), unit: unit === undefined ? undefined : unitOf(unit.trim()) };
  }
  return unit === undefined && decimals === undefined ? {} : { unit: unitOf(unit?.trim() ?? '', decimals) };
}

export function entryNumbers(format: ValueFormat): NumberOptions {
  const { label, valueExpr, template, unit, decimals, prefix, suffix } = format;
  // An entry that shows a label has its template and affixes for that text, not for numbers.
  if (label !== undefined) return {};
  const numbers = graphNumbers({ decimals }, valueExpr ?? template);
  return { ...numbers, unit: unit ?? numbers.unit, prefix, suffix };
}
