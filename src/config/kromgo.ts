// kromgo's config format changed several times. All its generations load, and become today's here and nowhere else.

import type { EntrySource } from '../badges/config.ts';
import type { RawEntry } from '../badges/schema.ts';
import { FORMATS } from '../badges/visibility.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { itemsOf } from '../config-fields/fields.ts';
import { isColor } from '../drawing/color.ts';
import type { GraphSource } from '../graphs/config.ts';
import { HEALTH_PORTS } from './environment.ts';
import type { RawConfig } from './schema.ts';

/** The two lists take the same keys. They differ in what kromgo published by default when each was current. */
type EntryList = 'metrics' | 'badges';

const FORMATS_WITHOUT_RAW = FORMATS.filter((format) => format !== 'raw');

/** kromgo 0.11 to 0.13 had the colour expression under `color`. */
function isExpression(color: string | undefined): boolean {
  return color !== undefined && !isColor(color) && !/^\s*(#.*|[\w-]+)\s*$/.test(color);
}

function historyOf(entry: RawEntry, list: EntryList, config: RawConfig): EntrySource['history'] {
  return {
    publicLabels: config.defaults.graph.publicLabels,
    ...config.defaults.timeseries,
    ...(list === 'metrics' && config.history),
    ...entry.timeseries,
    ...entry.history,
  };
}

function isHidden(entry: RawEntry, list: EntryList, { defaults, hideAll }: RawConfig): boolean {
  const own = entry.hidden ?? entry.gallery?.hidden;
  const shared = defaults.badge.gallery?.hidden ?? defaults.hidden;
  return own ?? (list === 'metrics' ? (hideAll ?? shared ?? true) : (shared ?? false));
}

function currentEntry(entry: RawEntry, path: Path, config: RawConfig, diagnostics: Diagnostics): EntrySource {
  const list = path[0] as EntryList;
  const has = (key: keyof RawEntry): boolean => entry[key] !== undefined || diagnostics.hasError([...path, key]);
  const hasColorExpression = isExpression(entry.color);
  if (!has('name') && (list === 'badges' || has('id'))) diagnostics.spelledAs([...path, 'name'], 'id');
  if (!has('valueExpr') && has('value')) diagnostics.spelledAs([...path, 'valueExpr'], 'value');
  if (!has('colorExpr') && hasColorExpression) diagnostics.spelledAs([...path, 'colorExpr'], 'color');
  return {
    ...entry,
    path,
    name: entry.name ?? entry.id,
    valueExpr: entry.valueExpr ?? entry.value,
    color: hasColorExpression ? undefined : entry.color,
    colorExpr: entry.colorExpr ?? (hasColorExpression ? entry.color : undefined),
    hidden: isHidden(entry, list, config),
    history: historyOf(entry, list, config),
    formats: entry.formats ?? (list === 'metrics' ? FORMATS : FORMATS_WITHOUT_RAW),
  };
}

/** The entries of both lists, in the order of `keys`, which are the file's top-level keys. */
export function currentEntries(config: RawConfig, keys: string[], diagnostics: Diagnostics): EntrySource[] {
  return keys
    .filter((key) => key === 'metrics' || key === 'badges')
    .flatMap((list) => itemsOf(config[list], [list]))
    .map(([entry, path]) => currentEntry(entry, path, config, diagnostics));
}

/** `keysAt` gives the keys of a mapping in the file's order. */
export function currentGraphs({ graphs, defaults }: RawConfig, keysAt: (path: Path) => string[]): GraphSource[] {
  return itemsOf(graphs, ['graphs']).map(([graph, path]) => ({
    ...graph,
    path,
    queryNames: graph.queries ? keysAt([...path, 'queries']) : [],
    hidden: graph.hidden ?? graph.gallery?.hidden ?? defaults.graph.gallery?.hidden ?? defaults.hidden ?? false,
    maxDuration: graph.maxDuration ?? defaults.graph.maxDuration ?? defaults.timeseries?.maxDuration,
  }));
}

/** Settings that have moved from one key to another. In the older keys, 0 is unset. */
export function currentSettings({ cache, badge, defaults, metrics, badges, graphs }: RawConfig): {
  maxAge: number;
  badgeSize?: number;
  healthPort: number;
} {
  return {
    maxAge: defaults.cacheSeconds || cache.maxAge,
    badgeSize: defaults.badge.size || badge?.size || undefined,
    healthPort: (badges || graphs) && !metrics ? HEALTH_PORTS.current : HEALTH_PORTS.classic,
  };
}
