import { type Entry, FORMATS, type Format, type Graph } from '../config/catalog.ts';
import type { RawConfig } from '../config/schema.ts';
import { requireKey, valuesOf } from '../config/walk.ts';
import { axisFormat, graphOptions, labelSet } from '../graphs/config.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { HOUR, MINUTE, SECOND } from '../lib/duration.ts';
import { didYouMean } from '../lib/suggest.ts';
import { instantQuery, MAX_GRAPH_SERIES, reducedQuery, windowQuery } from '../prometheus/queries.ts';
import { stepFor } from '../prometheus/window.ts';
import { findIcon, type Icon, iconNames } from './icons.ts';
import type { RawEntry } from './schema.ts';
import type { BadgeStyle } from './style.ts';
import { type Build, buildRecipe, checkColor } from './value-config.ts';

/** The two lists take the same keys. They differ in what kromgo published by default when each was current. */
export type EntryList = 'metrics' | 'badges';

const DEFAULT_FORMATS: Record<EntryList, ReadonlySet<Format>> = {
  metrics: new Set(FORMATS),
  badges: new Set(FORMATS.filter((format) => format !== 'raw')),
};
const SPARKLINE_POINTS = 48;

export function defaultLook({ badge, defaults }: RawConfig): BadgeStyle {
  const size = defaults?.badge?.size || badge?.size || 11;
  return { style: defaults?.badge?.style, labelColor: defaults?.badge?.labelColor, scale: size / 11 };
}

export function defaultMaxAge({ cache, defaults }: RawConfig): number {
  return defaults?.cacheSeconds || (cache?.maxAge ?? 60);
}

function buildIcon(written: string | undefined, path: Path, diagnostics: Diagnostics): Icon | undefined {
  const icon = written === undefined ? undefined : findIcon(written.trim());
  if (written === undefined || icon) return icon;
  const hint = didYouMean(
    written.includes(':') ? written : `si:${written}`,
    iconNames(),
    '; write si:SLUG or mdi:NAME',
  );
  diagnostics.error(path, `unknown icon "${written}"${hint}`);
  return undefined;
}

function buildQuery({ type, range }: RawEntry, promql: string, path: Path, diagnostics: Diagnostics): Entry['query'] {
  if (type !== 'range') {
    if (range) diagnostics.warn([...path, 'range'], 'range is ignored without "type: range"');
    return instantQuery(promql);
  }
  requireKey<{ last?: number }>(range ?? {}, 'last', '7d', [...path, range ? 'range' : 'type'], diagnostics);
  if (range?.last === 0) diagnostics.error([...path, 'range', 'last'], 'last must be longer than 0');
  const { last = HOUR, offset = 0, step, reduce = 'last' } = range ?? {};
  const seconds = { length: Math.ceil(last / SECOND), offset: Math.round(offset / SECOND) };
  return reducedQuery(promql, {
    ...seconds,
    step: stepFor(last, step || Math.min(last, Math.max(last / 100, MINUTE))),
    reduce,
  });
}

function buildSparkline({ sparkline, each }: RawEntry, promql: string): Entry['sparkline'] {
  if (!sparkline) return undefined;
  const step = stepFor(sparkline, Math.max(5 * SECOND, sparkline / SPARKLINE_POINTS));
  const window = { length: Math.ceil(sparkline / SECOND), step, isCustom: false };
  return windowQuery(promql, window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}

function isHidden(entry: RawEntry, list: EntryList, { defaults, hideAll }: RawConfig): boolean {
  const own = entry.hidden ?? entry.gallery?.hidden;
  const shared = defaults?.badge?.gallery?.hidden ?? defaults?.hidden;
  return own ?? (list === 'metrics' ? (hideAll ?? shared ?? true) : (shared ?? false));
}

function historyOf(entry: Entry, written: RawEntry, list: EntryList, config: RawConfig): Graph | undefined {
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

export async function buildEntry(written: RawEntry, path: Path, build: Build): Promise<Entry | undefined> {
  const { config, diagnostics, formulas } = build;
  const list = path[0] as EntryList;
  const nameKey = 'name' in written || (list === 'metrics' && !('id' in written)) ? 'name' : 'id';
  const hasName = requireKey(written, nameKey, 'cpu', path, diagnostics);
  requireKey(written, 'query', 'up', path, diagnostics);
  const { title, each, query = '' } = written;
  const name = written[nameKey] ?? '';
  if (each !== undefined && (name === 'badges' || name === 'graphs')) {
    diagnostics.error(
      [...path, nameKey],
      `a family cannot be named "${name}", since /${name}/… is another route; rename it`,
    );
  }
  checkColor(written.labelColor, [...path, 'labelColor'], diagnostics);

  const look = defaultLook(config);
  const formats = valuesOf(written.formats);
  const memberTitle =
    each !== undefined && title?.includes('{{') ? await formulas.template(title, [...path, 'title']) : undefined;
  const entry: Entry = {
    name,
    title: memberTitle ? undefined : title,
    memberTitle,
    each,
    query: buildQuery(written, query.trim(), path, diagnostics),
    recipe: await buildRecipe(written, path, build),
    look: {
      style: written.style ?? look.style,
      labelColor: written.labelColor ?? look.labelColor,
      scale: look.scale,
      icon: buildIcon(written.icon, [...path, 'icon'], diagnostics),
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
