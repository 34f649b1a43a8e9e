import { type CompileContext, checkColor, type Entry, type NamedQuery } from '../badges/config.ts';
import type { ValueFormat } from '../badges/value.ts';
import { visibilityOf } from '../badges/visibility.ts';
import { byName, type Diagnostics, type Path } from '../config-fields/diagnostics.ts';
import { valuesOf } from '../config-fields/fields.ts';
import { isColor } from '../drawing/color.ts';
import type { FormulaCompiler } from '../formulas/compiler.ts';
import { type Formula, labelsReadFrom } from '../formulas/formula.ts';
import { checkUnit, unitOf } from '../formulas/units.ts';
import { formatDuration, HOUR, SECOND } from '../lib/duration.ts';
import { plainNumber, roundTo } from '../lib/numbers.ts';
import { NO_LABELS, toLabels } from '../prometheus/series.ts';
import { stepFor } from '../prometheus/window.ts';
import { DEFAULT_SIZE, fitHeight, fitWidth, type GraphOptions } from './options.ts';
import { MAX_QUERIES, type RawGraph, type RawGraphDefaults } from './schema.ts';

// How a graph writes its numbers, from its own keys or from those of the entry whose history it draws.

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

// A graph's `legend` as a template, such as "{{labels.host}}", and the labels that it makes public.

export async function compileLegend(
  { legend }: RawGraph,
  path: Path,
  formulas: FormulaCompiler,
): Promise<Formula | undefined> {
  return typeof legend === 'string' ? formulas.template(legend, [...path, 'legend']) : undefined;
}

/** A template from `defaults.graph` was not written for this graph, so it sees only the labels that the graph allows. */
export function inheritedLegend(template: Formula | undefined, allowed?: readonly string[]): Formula | undefined {
  if (!template || !allowed) return template;
  const limited: Formula = (scope) => {
    const labels = toLabels(Object.entries(scope.labels).filter(([name]) => allowed.includes(name)));
    return template({ ...scope, labels });
  };
  limited.labelsRead = new Set(labelsReadFrom(template, allowed).filter((name) => allowed.includes(name)));
  return limited;
}

/** What `publicLabels` defaults to: the labels that the template reads. Undefined is all of them. */
export function labelsOfLegend(template: Formula | undefined): string[] | undefined {
  const read = template?.labelsRead ?? 'all';
  return read === 'all' ? undefined : [...read];
}

const DEFAULT_LAST = HOUR;

export interface GraphQuery {
  /** Its key under `queries`. The graph's only `query` has none. */
  name?: string;
  promql: string;
  /** Where in the config its text is. */
  path: Path;
}

export interface Graph extends NamedQuery {
  /** There is at least one. */
  queries: GraphQuery[];
  /** The default window, in milliseconds. The visibility's `maxDuration` cuts it short. */
  last: number;
  /** The time between points, in milliseconds. Undefined leaves it to the window's length. */
  step?: number;
  legendTemplate?: Formula;
  options: GraphOptions;
}

/** A graph in today's spelling. */
export type GraphSource = RawGraph & { path: Path; hidden: boolean; queryNames: string[] };

function optionsOf(raw: RawGraphDefaults, numbers: NumberOptions): GraphOptions {
  return {
    width: fitWidth(raw.width || DEFAULT_SIZE.width),
    height: fitHeight(raw.height || DEFAULT_SIZE.height),
    legend: raw.legend !== false,
    colors: raw.color?.map((color) => (isColor(color) ? color : undefined)),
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

/** Checks the keys that a graph shares with `defaults.graph`, where they are written. */
function checkSharedKeys(raw: RawGraph, path: Path, diagnostics: Diagnostics): void {
  if (raw.last === 0) diagnostics.error([...path, 'last'], 'last must be longer than 0');
  warnOfClampedSize(raw, path, diagnostics);
  checkUnit(raw.unit, [...path, 'unit'], diagnostics);
  for (const color of raw.color ?? []) checkColor(color, [...path, 'color'], diagnostics);
}

function warnOfShortStep({ path, last = DEFAULT_LAST, step }: GraphSource, diagnostics: Diagnostics): void {
  const used = stepFor(last, step) * SECOND;
  if (!step || used <= step) return;
  diagnostics.warn(
    [...path, 'step'],
    `a step of ${formatDuration(step)} gives too many points for ${formatDuration(last)}, so ${formatDuration(used)} is used`,
  );
}

function warnOfShortCap({ path, last, maxDuration }: GraphSource, diagnostics: Diagnostics): void {
  if (!last || !maxDuration || maxDuration >= last) return;
  const cap = formatDuration(maxDuration);
  diagnostics.warn(
    [...path, 'last'],
    `last is ${formatDuration(last)}, but maxDuration is ${cap}, so the graph shows ${cap}; make them agree`,
  );
}

/** `defaults.graph`, with its formulas compiled. */
interface GraphDefaults {
  raw: RawGraphDefaults;
  formula?: Formula;
  legendTemplate?: Formula;
}

async function compileGraphDefaults(
  raw: RawGraphDefaults,
  { diagnostics, formulas }: CompileContext,
): Promise<GraphDefaults> {
  const path = ['defaults', 'graph'];
  checkSharedKeys(raw, path, diagnostics);
  return {
    raw,
    formula: await compileFormula(raw, path, formulas),
    legendTemplate: await compileLegend(raw, path, formulas),
  };
}

function nameOf({ path, id, name }: GraphSource, diagnostics: Diagnostics): string {
  diagnostics.requireKey(id ?? name, [...path, 'id'], 'cpu');
  if (id !== undefined && name !== undefined && id !== name) {
    diagnostics.warn([...path, 'name'], 'name is ignored, because id is set; for the heading, write title');
  }
  return id ?? name ?? '';
}

function compileQueries({ path, query, queries, queryNames }: GraphSource, diagnostics: Diagnostics): GraphQuery[] {
  const listPath = [...path, 'queries'];
  if (query !== undefined || queryNames.length === 0) {
    diagnostics.requireKey(query, [...path, 'query'], 'up');
    if (queries && query !== undefined) diagnostics.warn(listPath, 'queries is ignored, because query is set');
    return [{ promql: query?.trim() ?? '', path: [...path, 'query'] }];
  }
  if (queryNames.length > MAX_QUERIES) {
    diagnostics.error(listPath, `queries has ${queryNames.length}, and the limit is ${MAX_QUERIES}; split the graph`);
  }
  return queryNames.map((name) => {
    const promql = queries?.[name]?.trim() ?? '';
    if (promql === '') diagnostics.error([...listPath, name], `the query "${name}" is empty; write its PromQL`);
    return { name, promql, path: [...listPath, name] };
  });
}

async function compileGraph(source: GraphSource, defaults: GraphDefaults, context: CompileContext): Promise<Graph> {
  const { diagnostics, formulas, maxAge } = context;
  const merged = { ...defaults.raw, ...source };
  const { path, title, hidden, step, yMin = -Infinity, yMax = Infinity } = merged;
  const { last = DEFAULT_LAST, maxDuration = last } = merged;
  const name = nameOf(source, diagnostics);
  if (yMin >= yMax) diagnostics.error([...path, 'yMin'], `yMin ${yMin} must be below yMax ${yMax}`);
  checkSharedKeys(source, path, diagnostics);
  warnOfShortCap(merged, diagnostics);
  warnOfShortStep(merged, diagnostics);

  const inheritedFormula = source.unit === undefined ? defaults.formula : undefined;
  const formula = (await compileFormula(source, path, formulas)) ?? inheritedFormula;
  const legendTemplate =
    source.legend === undefined
      ? inheritedLegend(defaults.legendTemplate, valuesOf(source.publicLabels))
      : await compileLegend(source, path, formulas);
  const publicLabels = merged.publicLabels ?? labelsOfLegend(legendTemplate);
  return {
    name,
    path,
    title,
    queries: compileQueries(source, diagnostics),
    last,
    step,
    legendTemplate,
    visibility: visibilityOf({ formats: ['graph'], publicLabels, hidden, history: { enabled: true, maxDuration } }),
    maxAge,
    options: optionsOf(merged, graphNumbers(merged, formula)),
  };
}

export async function compileGraphs(
  sources: GraphSource[],
  rawDefaults: RawGraphDefaults,
  context: CompileContext,
): Promise<Map<string, Graph>> {
  const defaults = await compileGraphDefaults(rawDefaults, context);
  const graphs: Graph[] = [];
  for (const source of sources) graphs.push(await compileGraph(source, defaults, context));
  return byName(graphs, context.diagnostics);
}

/** A graph for each entry that publishes its history. It shares the entry's visibility, which `defaults` never widen. */
export function graphsOfEntries(entries: ReadonlyMap<string, Entry>, defaults: RawGraphDefaults): Map<string, Graph> {
  const { last = DEFAULT_LAST, step } = defaults;
  const graphs = new Map<string, Graph>();
  for (const { name, path, title, each, visibility, maxAge, query, valueFormat } of entries.values()) {
    if (visibility.maxDuration === undefined) continue;
    const options = optionsOf(defaults, entryNumbers(valueFormat));
    const queries = [{ promql: query.promql, path: [...path, 'query'] }];
    graphs.set(name, { name, path, title, each, visibility, maxAge, queries, last, step, options });
  }
  return graphs;
}
