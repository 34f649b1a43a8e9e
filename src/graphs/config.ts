import type { Entry, NamedQuery } from '../badges/entry.ts';
import type { CompileContext } from '../badges/entry-source.ts';
import { publicationOf } from '../badges/publication.ts';
import { checkColor } from '../badges/value-config.ts';
import { byName } from '../config-fields/by-name.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { valuesOf } from '../config-fields/fields.ts';
import { isColor } from '../drawing/color.ts';
import type { Formula } from '../formulas/formula.ts';
import { checkUnit } from '../formulas/units.ts';
import { formatDuration, HOUR, SECOND } from '../lib/duration.ts';
import { stepFor } from '../prometheus/window.ts';
import { compileLegend, inheritedLegend, labelsOfLegend } from './legend-config.ts';
import { compileFormula, entryNumbers, graphNumbers, type NumberOptions } from './numbers-config.ts';
import { DEFAULT_SIZE, fitHeight, fitWidth, type GraphOptions } from './options.ts';
import type { RawGraph, RawGraphDefaults } from './schema.ts';

const DEFAULT_LAST = HOUR;

export interface Graph extends NamedQuery {
  promql: string;
  /** The default window, in milliseconds. The publication's `maxDuration` cuts it short. */
  last: number;
  /** The time between points, in milliseconds. Undefined leaves it to the window's length. */
  step?: number;
  legendTemplate?: Formula;
  options: GraphOptions;
}

/** A graph in today's spelling. */
export type GraphSource = RawGraph & { path: Path; hidden: boolean };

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

async function compileGraph(source: GraphSource, defaults: GraphDefaults, context: CompileContext): Promise<Graph> {
  const { diagnostics, formulas, maxAge } = context;
  const merged = { ...defaults.raw, ...source };
  const { path, query, title, hidden, step, yMin = -Infinity, yMax = Infinity } = merged;
  const { last = DEFAULT_LAST, maxDuration = last } = merged;
  const name = nameOf(source, diagnostics);
  diagnostics.requireKey(query, [...path, 'query'], 'up');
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
    promql: query?.trim() ?? '',
    last,
    step,
    legendTemplate,
    publication: publicationOf({ formats: ['graph'], publicLabels, hidden, history: { enabled: true, maxDuration } }),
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

/** A graph for each entry that publishes its history. It shares the entry's publication, which `defaults` never widen. */
export function graphsOfEntries(entries: ReadonlyMap<string, Entry>, defaults: RawGraphDefaults): Map<string, Graph> {
  const { last = DEFAULT_LAST, step } = defaults;
  const graphs = new Map<string, Graph>();
  for (const { name, path, title, each, publication, maxAge, query, valueFormat } of entries.values()) {
    if (publication.maxDuration === undefined) continue;
    const options = optionsOf(defaults, entryNumbers(valueFormat));
    graphs.set(name, { name, path, title, each, publication, maxAge, promql: query.promql, last, step, options });
  }
  return graphs;
}
