import { byName, type Diagnostics, type Path } from '../config-fields/diagnostics.ts';
import { itemsOf, parseYamlNumber } from '../config-fields/fields.ts';
import type { LoadContext } from '../config-fields/interpolate.ts';
import { COLOR_NAMES, isColor } from '../drawing/color.ts';
import { compileBadgeIcon } from '../drawing/config.ts';
import type { FormulaCompiler } from '../formulas/compiler.ts';
import type { Formula } from '../formulas/formula.ts';
import { checkUnit, type Unit, unitOf } from '../formulas/units.ts';
import { formatDuration, MINUTE, SECOND } from '../lib/duration.ts';
import { didYouMean } from '../lib/suggest.ts';
import { type Picture, pictureQuery } from '../prometheus/picture-query.ts';
import { instantQuery, MAX_GRAPH_SERIES, type Query } from '../prometheus/queries.ts';
import { MAX_REDUCED_POINTS, pointCount, type Reduction, reducedQuery } from '../prometheus/reduce.ts';
import type { InstantResult } from '../prometheus/series.ts';
import { stepFor } from '../prometheus/window.ts';
import { type ColorRange, completeRanges, shadowedRanges } from './color-ranges.ts';
import { NATURAL_SIZE, type RawBadgeDefaults, type RawEntry } from './schema.ts';
import type { BadgeStyle } from './style.ts';
import type { ValueFormat } from './value.ts';
import { type Visibility, type VisibilityKeys, visibilityOf } from './visibility.ts';

/** The labels of `each`. There is at least one. */
export type FamilyLabels = readonly string[];

/** What entries and graphs have in common. */
export interface NamedQuery {
  name: string;
  /** Where in the config it is written. */
  path: Path;
  title?: string;
  /** The labels that split it into a family. */
  each?: FamilyLabels;
  visibility: Visibility;
  /** Seconds that browsers and proxies may keep its answers. */
  maxAge: number;
}

/** One item of `badges` or `metrics`, compiled. */
export interface Entry extends NamedQuery {
  query: Query<InstantResult>;
  sparkline?: Query<Picture>;
  valueFormat: ValueFormat;
  /** A family's title, where it is a template. */
  memberTitle?: Formula;
  style: BadgeStyle;
}

/** An entry in today's spelling, with the defaults of its list. */
export type EntrySource = Omit<RawEntry, keyof VisibilityKeys> & VisibilityKeys & { path: Path };

export interface CompileContext {
  loadContext: LoadContext;
  diagnostics: Diagnostics;
  formulas: FormulaCompiler;
  maxAge: number;
  badgeStyle: BadgeStyle;
}

/** The fewest points that a sparkline falls back to, where a finer read is too costly. */
const SPARKLINE_POINTS = 48;

/** These would miss a peak that falls between two points, so they read every minute unless a step is written. */
const FINE_REDUCERS: Reduction['reduce'][] = ['max', 'min', 'avg'];

/** The shortest step of whole seconds that keeps a window within the limit on points. */
function shortestStepMs(lengthMs: number): number {
  return Math.ceil(lengthMs / (MAX_REDUCED_POINTS - 1) / SECOND) * SECOND;
}

function defaultStepMs(lengthMs: number, reduce: Reduction['reduce']): number {
  if (lengthMs > MINUTE && FINE_REDUCERS.includes(reduce)) return Math.max(MINUTE, shortestStepMs(lengthMs));
  return stepFor(lengthMs, Math.min(lengthMs, Math.max(lengthMs / 100, MINUTE))) * SECOND;
}

/** A written step is kept, since a sum depends on it, unless that makes too many points. */
function writtenStepMs(lengthMs: number, written: number, path: Path, diagnostics: Diagnostics): number {
  if (pointCount(lengthMs, written) <= MAX_REDUCED_POINTS) return written;
  const raised = shortestStepMs(lengthMs);
  diagnostics.warn(
    path,
    `a step of ${formatDuration(written)} gives more than the limit of ${MAX_REDUCED_POINTS} points, so a step of ${formatDuration(raised)} is used`,
  );
  return raised;
}

/** The query that gives an entry's value: an instant one, or a window reduced to one value for each series. */
function compileQuery({ path, query = '', type, range }: EntrySource, diagnostics: Diagnostics): Query<InstantResult> {
  const promql = query.trim();
  if (type !== 'range') {
    if (range) diagnostics.warn([...path, 'range'], 'range is ignored without "type: range"');
    return instantQuery(promql);
  }
  diagnostics.requireKey(range?.last, [...path, range ? 'range' : 'type', 'last'], '7d');
  if (range?.last === 0) diagnostics.error([...path, 'range', 'last'], 'last must be longer than 0');
  if (!range?.last) return instantQuery(promql);
  const { last, offset, reduce } = range;
  const step = range.step
    ? writtenStepMs(last, range.step, [...path, 'range', 'step'], diagnostics)
    : defaultStepMs(last, reduce);
  return reducedQuery(promql, { lengthMs: last, offsetMs: offset, stepMs: step, reduce });
}

function compileSparkline({ query = '', sparkline, each }: EntrySource): Query<Picture> | undefined {
  if (!sparkline) return undefined;
  const step = stepFor(sparkline, Math.max(5 * SECOND, sparkline / SPARKLINE_POINTS));
  const window = { length: Math.ceil(sparkline / SECOND), step };
  return pictureQuery(query.trim(), window, 'sparkline', each === undefined ? MAX_GRAPH_SERIES : Infinity);
}

/** Finding the ranges that never win takes quadratic time. */
const MAX_RANGES = 500;

export function checkColor(color: string | undefined, path: Path, diagnostics: Diagnostics): void {
  if (color === undefined || isColor(color)) return;
  const hint = didYouMean(color, COLOR_NAMES, '; use a name such as green, or a hex colour such as "#e05d44"');
  diagnostics.warn(path, `unknown colour ${JSON.stringify(color)}${hint}`);
}

function compileRanges(raw: EntrySource['colors'], path: Path, diagnostics: Diagnostics): ColorRange[] {
  const items = itemsOf(raw, path);
  if (items.length > MAX_RANGES) {
    diagnostics.error(path, `colors has ${items.length} colour ranges, and the limit is ${MAX_RANGES}`);
    return [];
  }
  const ranges = completeRanges(items.map(([range]) => range));
  // A bound that was refused counts as left out, which would lead to warnings that are untrue.
  const hasBadBound = items.some(
    ([, at]) => diagnostics.hasError([...at, 'min']) || diagnostics.hasError([...at, 'max']),
  );
  const shadowed = hasBadBound ? [] : shadowedRanges(ranges);
  items.forEach(([{ color, min = -Infinity, max = Infinity }, rangePath], index) => {
    checkColor(color, [...rangePath, 'color'], diagnostics);
    if (min > max) {
      diagnostics.error([...rangePath, 'min'], `min ${min} is above max ${max}; swap them`);
    } else if (shadowed.includes(index)) {
      diagnostics.warn(
        rangePath,
        ranges[index]?.isFallback
          ? 'this colour range has no min or max, so it is the fallback, but the others cover every number'
          : 'this colour range can never win, because the last match does; move it down or narrow the later ones',
      );
    }
  });
  return ranges;
}

/** Each of these keys gives the text, so that the keys listed for it have no effect. The first that is set wins. */
const OVERRULED_KEYS = [
  ['valueExpr', ['unit', 'decimals', 'valueTemplate']],
  ['valueTemplate', ['unit']],
  ['label', ['unit']],
] as const;

function warnOfUnusedKeys(source: EntrySource, diagnostics: Diagnostics): void {
  const overruling = OVERRULED_KEYS.find(([key]) => source[key] !== undefined);
  if (!overruling) return;
  const [winner, losers] = overruling;
  const written = diagnostics.keyAt([...source.path, winner]);
  for (const key of losers.filter((loser) => source[loser] !== undefined)) {
    diagnostics.warn([...source.path, key], `${key} is ignored, because ${written} gives the text`);
  }
}

/** A suffix that repeats the unit would give "17%%", so it is left out. */
function suffixBeside(unit: Unit | undefined, source: EntrySource, diagnostics: Diagnostics): string {
  const { suffix, path } = source;
  const isUnitShown = OVERRULED_KEYS.every(([key]) => source[key] === undefined);
  if (!isUnitShown || unit?.format(0).slice('0'.length).trim() !== suffix.trim() || suffix === '') return suffix;
  diagnostics.warn([...path, 'suffix'], 'suffix is ignored, because unit already writes it');
  return '';
}

/** Compiles the keys that turn a sample into a badge's text and colour. */
async function compileValueFormat(
  source: EntrySource,
  { diagnostics, formulas }: CompileContext,
): Promise<ValueFormat> {
  const { path, label, prefix, decimals, color, noData } = source;
  checkColor(color, [...path, 'color'], diagnostics);
  checkUnit(source.unit, [...path, 'unit'], diagnostics);
  warnOfUnusedKeys(source, diagnostics);
  const unit = source.unit === undefined ? undefined : unitOf(source.unit.trim(), decimals);
  return {
    label,
    prefix,
    suffix: suffixBeside(unit, source, diagnostics),
    unit,
    decimals,
    template: await formulas.valueTemplate(source.valueTemplate, [...path, 'valueTemplate']),
    valueExpr: await formulas.expression(source.valueExpr, [...path, 'valueExpr']),
    colorExpr: await formulas.expression(source.colorExpr, [...path, 'colorExpr']),
    ranges: compileRanges(source.colors, [...path, 'colors'], diagnostics),
    color,
    noData: noData === undefined ? undefined : (parseYamlNumber(noData) ?? noData),
  };
}

export function compileDefaultStyle(
  { style, labelColor }: RawBadgeDefaults,
  size = NATURAL_SIZE,
  diagnostics: Diagnostics,
): BadgeStyle {
  checkColor(labelColor, ['defaults', 'badge', 'labelColor'], diagnostics);
  return { style, labelColor, scale: size / NATURAL_SIZE };
}

async function compileEntry(source: EntrySource, context: CompileContext): Promise<Entry> {
  const { diagnostics, formulas, badgeStyle, loadContext } = context;
  const { path, name = '', title, each } = source;
  diagnostics.requireKey(source.name, [...path, 'name'], 'cpu');
  diagnostics.requireKey(source.query, [...path, 'query'], 'up');
  if (each !== undefined && (name === 'badges' || name === 'graphs')) {
    diagnostics.error(
      [...path, 'name'],
      `a family cannot be named "${name}", since /${name}/… is another route; rename it`,
    );
  }
  if (each?.length === 1 && each[0]?.includes(',')) {
    diagnostics.warn([...path, 'each'], `each names the one label "${each[0]}"; for several, write [${each[0]}]`);
  }
  checkColor(source.labelColor, [...path, 'labelColor'], diagnostics);
  const sparkline = compileSparkline(source);
  const isTitleTemplate = each !== undefined && title?.includes('{{');
  return {
    name,
    path,
    title: isTitleTemplate ? undefined : title,
    memberTitle: isTitleTemplate ? await formulas.template(title as string, [...path, 'title']) : undefined,
    each: each && [...new Set(each)],
    query: { ...compileQuery(source, diagnostics), owner: name },
    sparkline: sparkline && { ...sparkline, owner: name },
    valueFormat: await compileValueFormat(source, context),
    style: {
      style: source.style ?? badgeStyle.style,
      labelColor: source.labelColor ?? badgeStyle.labelColor,
      scale: badgeStyle.scale,
      icon: compileBadgeIcon(source.icon, [...path, 'icon'], loadContext, diagnostics),
    },
    visibility: visibilityOf(source),
    maxAge: source.cacheSeconds ?? context.maxAge,
  };
}

export async function compileEntries(sources: EntrySource[], context: CompileContext): Promise<Map<string, Entry>> {
  const entries: Entry[] = [];
  for (const source of sources) entries.push(await compileEntry(source, context));
  return byName(entries, context.diagnostics);
}
