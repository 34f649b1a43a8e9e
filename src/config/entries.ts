import { HOUR, MINUTE, SECOND } from '../duration.ts';
import { instantQuery, MAX_GRAPH_SERIES, reducedQuery, windowQuery } from '../prometheus/queries.ts';
import { stepFor } from '../prometheus/window.ts';
import { findIcon, type Icon, iconNames } from '../render/icons.ts';
import type { Look } from '../render/look.ts';
import { didYouMean } from '../suggest.ts';
import { type Entry, FORMATS, type Format, type Graph } from './catalog.ts';
import { axisFormat, graphOptions, labelSet } from './graphs.ts';
import type { Findings, Path } from './problems.ts';
import { type Build, buildRecipe, checkColor } from './recipe.ts';
import type { WrittenEntry } from './schema/entry.ts';
import type { WrittenConfig } from './schema/file.ts';
import { requireKey, valuesOf } from './walk.ts';

/** The two lists take the same keys. They differ in what kromgo published by default when each was current. */
export type EntryList = 'metrics' | 'badges';

const DEFAULT_FORMATS: Record<EntryList, ReadonlySet<Format>> = {
  metrics: new Set(FORMATS),
  badges: new Set(FORMATS.filter((format) => format !== 'raw')),
};
const SPARKLINE_POINTS = 48;

export function defaultLook({ badge, defaults }: WrittenConfig): Look {
  const size = defaults?.badge?.size || badge?.size || 11;
  return { style: defaults?.badge?.style, labelColor: defaults?.badge?.labelColor, scale: size / 11 };
}

export function defaultMaxAge({ cache, defaults }: WrittenConfig): number {
  return defaults?.cacheSeconds || (cache?.maxAge ?? 60);
}

function buildIcon(written: string | undefined, path: Path, findings: Findings): Icon | undefined {
  const icon = written === undefined ? undefined : findIcon(written.trim());
  if (written === undefined || icon) return icon;
  const hint = didYouMean(
    written.includes(':') ? written : `si:${written}`,
    iconNames(),
    '; write si:SLUG or mdi:NAME',
  );
  findings.error(path, `unknown icon "${written}"${hint}`);
  return undefined;
}

function buildQuery({ type, range }: WrittenEntry, promql: string, path: Path, findings: Findings): Entry['query'] {
  if (type !== 'range') {
    if (range) findings.warn([...path, 'range'], 'range is ignored without "type: range"');
    return instantQuery(promql);
  }
  requireKey<{ last?: number }>(range ?? {}, 'last', '7d', [...path, range ? 'range' : 'type'], findings);
  if (range?.last === 0) findings.error([...path, 'range', 'last'], 'last must be longer than 0');
  const { last = HOUR, offset = 0, step, reduce = 'last' } = range ?? {};
  const seconds = { length: Math.ceil(last / SECOND), offset: Math.round(offset / SECOND) };
  return reducedQuery(promql, {
    ...seconds,
    step: stepFor(last, step || Math.min(last, Math.max(last / 100, MINUTE))),
    reduce,
  });
}

function buildSparkline({ sparkline, each }: WrittenEntry, promql: string): Entry['sparkline'] {
  if (!sparkline) return undefined;
  const step = stepFor(sparkline, Math.max(5 * SECOND, sparkline / SPARKLINE_POINTS));
  const window = { length: Math.ceil(sparkline / SECOND), step, isVisitors: false };
  return windowQuery(promql, window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}

function isHidden(entry: WrittenEntry, list: EntryList, { defaults, hideAll }: WrittenConfig): boolean {
  const own = entry.hidden ?? entry.gallery?.hidden;
  const shared = defaults?.badge?.gallery?.hidden ?? defaults?.hidden;
  return own ?? (list === 'metrics' ? (hideAll ?? shared ?? true) : (shared ?? false));
}

function historyOf(entry: Entry, written: WrittenEntry, list: EntryList, config: WrittenConfig): Graph | undefined {
  const layers = [
    written.history,
    written.timeseries,
    list === 'metrics' ? config.history : undefined,
    config.defaults?.timeseries,
  ];
  if (!layers.find((layer) => layer?.enabled !== undefined)?.enabled) return undefined;
  const { name, title, each, publicLabels, maxAge, recipe } = entry;
  // An entry that shows a label has a template for that text, not for numbers.
  const formatY =
    recipe.label === undefined
      ? axisFormat(recipe.valueExpr ?? recipe.template, recipe.prefix, recipe.suffix)
      : undefined;
  return {
    name,
    title,
    each,
    publicLabels,
    maxAge,
    isHidden: true,
    promql: entry.query.promql,
    maxDuration: layers.find((layer) => layer?.maxDuration !== undefined)?.maxDuration ?? HOUR,
    options: { ...graphOptions(config.defaults?.graph ?? {}), formatY },
  };
}

export async function buildEntry(written: WrittenEntry, path: Path, build: Build): Promise<Entry | undefined> {
  const { config, findings, formulas } = build;
  const list = path[0] as EntryList;
  const nameKey = 'name' in written || (list === 'metrics' && !('id' in written)) ? 'name' : 'id';
  const hasName = requireKey(written, nameKey, 'cpu', path, findings);
  requireKey(written, 'query', 'up', path, findings);
  const { title, each, query = '' } = written;
  const name = written[nameKey] ?? '';
  if (each !== undefined && (name === 'badges' || name === 'graphs')) {
    findings.error(
      [...path, nameKey],
      `a family cannot be named "${name}", since /${name}/… is another route; rename it`,
    );
  }
  checkColor(written.labelColor, [...path, 'labelColor'], findings);

  const look = defaultLook(config);
  const formats = valuesOf(written.formats);
  const memberTitle =
    each !== undefined && title?.includes('{{') ? await formulas.template(title, [...path, 'title']) : undefined;
  const entry: Entry = {
    name,
    title: memberTitle ? undefined : title,
    memberTitle,
    each,
    query: buildQuery(written, query.trim(), path, findings),
    recipe: await buildRecipe(written, path, build),
    look: {
      style: written.style ?? look.style,
      labelColor: written.labelColor ?? look.labelColor,
      scale: look.scale,
      icon: buildIcon(written.icon, [...path, 'icon'], findings),
    },
    formats: formats ? new Set(formats) : DEFAULT_FORMATS[list],
    publicLabels: labelSet(written.publicLabels, each),
    isHidden: isHidden(written, list, config),
    maxAge: written.cacheSeconds ?? defaultMaxAge(config),
    sparkline: buildSparkline(written, query.trim()),
  };
  entry.history = historyOf(entry, written, list, config);
  return hasName ? entry : undefined;
}
