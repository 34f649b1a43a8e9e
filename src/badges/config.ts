import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { didYouMean } from '../lib/suggest.ts';
import type { Query } from '../prometheus/queries.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import type { Formulas } from './formulas.ts';
import { findIcon, type Icon, iconNames } from './icons.ts';
import { type Publication, type PublicationKeys, publicationOf } from './publication.ts';
import { compileQuery, compileSparkline } from './query-config.ts';
import { NATURAL_SIZE, type RawBadgeDefaults, type RawEntry } from './schema.ts';
import type { BadgeStyle } from './style.ts';
import type { Formula, ValueFormat } from './value.ts';
import { checkColor, compileValueFormat } from './value-config.ts';

/** What entries and graphs have in common. */
export interface Published {
  name: string;
  /** Where in the config it is written. */
  path: Path;
  title?: string;
  /** The label that splits it into a family, with a member for each value. */
  each?: string;
  publication: Publication;
  /** Seconds that browsers and proxies may keep its answers. */
  maxAge: number;
}

export interface Entry extends Published {
  query: Query<InstantResult>;
  sparkline?: Query<RangeResult>;
  valueFormat: ValueFormat;
  /** A family's title, where it is a template. */
  memberTitle?: Formula;
  style: BadgeStyle;
}

/** An entry in today's spelling, with the defaults of its list. */
export type EntrySource = Omit<RawEntry, keyof PublicationKeys> & PublicationKeys & { path: Path };

export interface CompileContext {
  diagnostics: Diagnostics;
  formulas: Formulas;
  maxAge: number;
  badgeStyle: BadgeStyle;
}

export function compileDefaultStyle(
  { style, labelColor }: RawBadgeDefaults,
  size = NATURAL_SIZE,
  diagnostics: Diagnostics,
): BadgeStyle {
  checkColor(labelColor, ['defaults', 'badge', 'labelColor'], diagnostics);
  return { style, labelColor, scale: size / NATURAL_SIZE };
}

export function compileIcon(reference: string | undefined, path: Path, diagnostics: Diagnostics): Icon | undefined {
  if (reference === undefined) return undefined;
  const icon = findIcon(reference.trim());
  if (icon) return icon;
  const withSet = reference.includes(':') ? reference : `si:${reference}`;
  diagnostics.error(
    path,
    `unknown icon "${reference}"${didYouMean(withSet, iconNames(), '; write si:SLUG or mdi:NAME')}`,
  );
  return undefined;
}

async function compileEntry(source: EntrySource, context: CompileContext): Promise<Entry> {
  const { diagnostics, formulas, badgeStyle } = context;
  const { path, name = '', title, each } = source;
  diagnostics.requireKey(source.name, [...path, 'name'], 'cpu');
  diagnostics.requireKey(source.query, [...path, 'query'], 'up');
  if (each !== undefined && (name === 'badges' || name === 'graphs')) {
    diagnostics.error(
      [...path, 'name'],
      `a family cannot be named "${name}", since /${name}/… is another route; rename it`,
    );
  }
  checkColor(source.labelColor, [...path, 'labelColor'], diagnostics);
  const isTitleTemplate = each !== undefined && title?.includes('{{');
  return {
    name,
    path,
    title: isTitleTemplate ? undefined : title,
    memberTitle: isTitleTemplate ? await formulas.template(title as string, [...path, 'title']) : undefined,
    each,
    query: compileQuery(source, diagnostics),
    sparkline: compileSparkline(source),
    valueFormat: await compileValueFormat(source, context),
    style: {
      style: source.style ?? badgeStyle.style,
      labelColor: source.labelColor ?? badgeStyle.labelColor,
      scale: badgeStyle.scale,
      icon: compileIcon(source.icon, [...path, 'icon'], diagnostics),
    },
    publication: publicationOf(source),
    maxAge: source.cacheSeconds ?? context.maxAge,
  };
}

/** Of two items with one name the last wins, as in kromgo. An item without a name has been reported already. */
export function byName<Item extends { name: string; path: Path }>(
  items: Item[],
  diagnostics: Diagnostics,
): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items.filter(({ name }) => name.trim() !== '')) {
    if (named.has(item.name))
      diagnostics.warn(item.path, 'this name is used twice, and only the last is served; rename one');
    named.set(item.name, item);
  }
  return named;
}

export async function compileEntries(sources: EntrySource[], context: CompileContext): Promise<Map<string, Entry>> {
  const entries: Entry[] = [];
  for (const source of sources) entries.push(await compileEntry(source, context));
  return byName(entries, context.diagnostics);
}
