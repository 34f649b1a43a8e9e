import type { Entry, NamedQuery } from '../badges/entry.ts';
import type { CompileContext } from '../badges/entry-source.ts';
import { publicationOf } from '../badges/publication.ts';
import type { ValueFormat } from '../badges/value.ts';
import { byName } from '../config-fields/by-name.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { valuesOf } from '../config-fields/fields.ts';
import type { FormulaCompiler } from '../formulas/compiler.ts';
import type { Formula } from '../formulas/formula.ts';
import { checkUnit, unitOf } from '../formulas/units.ts';
import { formatDuration, HOUR } from '../lib/duration.ts';
import { plainNumber, roundTo } from '../lib/numbers.ts';
import { NO_LABELS } from '../prometheus/series.ts';
import { DEFAULT_SIZE, fitHeight, fitWidth, type GraphOptions } from './options.ts';
import type { RawGraph, RawGraphDefaults } from './schema.ts';

const DEFAULT_LAST = HOUR;

export interface Graph extends NamedQuery {
  promql: string;
  /** The default window, in milliseconds. The publication's `maxDuration` cuts it short. */
  last: number;
  options: GraphOptions;
}

/** A graph in today's spelling. */
export type GraphSource = RawGraph & { path: Path; hidden: boolean };

/** How a graph writes its numbers. */
type NumberOptions = Pick<GraphOptions, 'formatY' | 'unit' | 'prefix' | 'suffix'>;

function axisFormat(formula: Formula | undefined, decimals: number | undefined): GraphOptions['formatY'] {
  if (!formula) return undefined;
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

function graphNumbers({ unit, decimals }: RawGraph, formula: Formula | undefined): NumberOptions {
  const isPlain = unit === undefined && decimals === undefined;
  return { formatY: axisFormat(formula, decimals), unit: isPlain ? undefined : unitOf(unit?.trim() ?? '', decimals) };
}

function entryNumbers({ label, valueExpr, template, unit, decimals, prefix, suffix }: ValueFormat): NumberOptions {
  // An entry that shows a label has its template and affixes for that text, not for numbers.
  if (label !== undefined) return {};
  const numbers = valueExpr ? graphNumbers({}, valueExpr) : graphNumbers({ decimals }, template);
  return { ...numbers, unit: unit ?? numbers.unit, prefix, suffix };
}

function optionsOf(raw: RawGraphDefaults, numbers: NumberOptions): GraphOptions {
  return {
    width: fitWidth(raw.width || DEFAULT_SIZE.width),
    height: fitHeight(raw.height || DEFAULT_SIZE.height),
    legend: raw.legend,
    fill: raw.fill,
    theme: raw.theme,
    yMin: Number.isFinite(raw.yMin) ? raw.yMin : undefined,
    yMax: Number.isFinite(raw.yMax) ? raw.yMax : undefined,
    markLines: [...new Set(valuesOf(raw.markLine))],
    ...numbers,
  };
}

/** A size of 0 is unset. */
function warnOfClampedSize({ width, height }: RawGraph, path: Path, diagnostics: Diagnostics): void {
  const sides = [
    { key: 'width', written: width, fit: fitWidth },
    { key: 'height', written: height, fit: fitHeight },
  ];
  for (const { key, written, fit } of sides) {
    if (!written || fit(written) === Math.round(written)) continue;
    diagnostics.warn([...path, key], `a ${key} of ${written} is out of range, so ${fit(written)} is used`);
  }
}

async function compileFormula(raw: RawGraph, path: Path, formulas: FormulaCompiler): Promise<Formula | undefined> {
  const template = await formulas.valueTemplate(raw.valueTemplate, [...path, 'valueTemplate']);
  const expression = await formulas.expression(raw.valueExpr, [...path, 'valueExpr']);
  return expression ?? template;
}

function checkLast(last: number | undefined, path: Path, diagnostics: Diagnostics): void {
  if (last === 0) diagnostics.error([...path, 'last'], 'last must be longer than 0');
}

function warnOfShortCap({ path, last, maxDuration }: GraphSource, diagnostics: Diagnostics): void {
  if (!last || !maxDuration || maxDuration >= last) return;
  const cap = formatDuration(maxDuration);
  diagnostics.warn(
    [...path, 'last'],
    `last is ${formatDuration(last)}, but maxDuration is ${cap}, so the graph shows ${cap}; make them agree`,
  );
}

export async function compileGraphs(
  sources: GraphSource[],
  defaults: RawGraphDefaults,
  { diagnostics, formulas, maxAge }: CompileContext,
): Promise<Map<string, Graph>> {
  const defaultFormula = await compileFormula(defaults, ['defaults', 'graph'], formulas);
  checkLast(defaults.last, ['defaults', 'graph'], diagnostics);
  warnOfClampedSize(defaults, ['defaults', 'graph'], diagnostics);
  checkUnit(defaults.unit, ['defaults', 'graph', 'unit'], diagnostics);
  const graphs: Graph[] = [];
  for (const source of sources) {
    warnOfClampedSize(source, source.path, diagnostics);
    const merged = { ...defaults, ...source };
    const { path, id, query, title, hidden, publicLabels, yMin = -Infinity, yMax = Infinity } = merged;
    const { last = DEFAULT_LAST, maxDuration = last } = merged;
    diagnostics.requireKey(id, [...path, 'id'], 'cpu');
    diagnostics.requireKey(query, [...path, 'query'], 'up');
    if (yMin >= yMax) diagnostics.error([...path, 'yMin'], `yMin ${yMin} must be below yMax ${yMax}`);
    checkLast(source.last, path, diagnostics);
    warnOfShortCap(merged, diagnostics);
    checkUnit(source.unit, [...path, 'unit'], diagnostics);
    const inheritedFormula = source.unit === undefined ? defaultFormula : undefined;
    const formula = (await compileFormula(source, path, formulas)) ?? inheritedFormula;
    graphs.push({
      name: id ?? '',
      path,
      title,
      promql: query?.trim() ?? '',
      last,
      publication: publicationOf({ formats: ['graph'], publicLabels, hidden, history: { enabled: true, maxDuration } }),
      maxAge,
      options: optionsOf(merged, graphNumbers(merged, formula)),
    });
  }
  return byName(graphs, diagnostics);
}

/** A graph for each entry that publishes its history. It shares the entry's publication, which `last` never widens. */
export function graphsOfEntries(entries: ReadonlyMap<string, Entry>, defaults: RawGraphDefaults): Map<string, Graph> {
  const graphs = new Map<string, Graph>();
  for (const { name, path, title, each, publication, maxAge, query, valueFormat } of entries.values()) {
    if (publication.maxDuration === undefined) continue;
    const options = optionsOf(defaults, entryNumbers(valueFormat));
    const last = defaults.last ?? DEFAULT_LAST;
    graphs.set(name, { name, path, title, each, publication, maxAge, promql: query.promql, last, options });
  }
  return graphs;
}
