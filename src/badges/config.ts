import { byName } from '../config-fields/by-name.ts';
import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { compileBadgeIcon } from '../drawing/icon-config.ts';
import type { Entry } from './entry.ts';
import type { CompileContext, EntrySource } from './entry-source.ts';
import { publicationOf } from './publication.ts';
import { compileQuery, compileSparkline } from './query-config.ts';
import { NATURAL_SIZE, type RawBadgeDefaults } from './schema.ts';
import type { BadgeStyle } from './style.ts';
import { checkColor, compileValueFormat } from './value-config.ts';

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
  const isTitleTemplate = each !== undefined && title?.includes('{{');
  return {
    name,
    path,
    title: isTitleTemplate ? undefined : title,
    memberTitle: isTitleTemplate ? await formulas.template(title as string, [...path, 'title']) : undefined,
    each: each && [...new Set(each)],
    query: compileQuery(source, diagnostics),
    sparkline: compileSparkline(source),
    valueFormat: await compileValueFormat(source, context),
    style: {
      style: source.style ?? badgeStyle.style,
      labelColor: source.labelColor ?? badgeStyle.labelColor,
      scale: badgeStyle.scale,
      icon: compileBadgeIcon(source.icon, [...path, 'icon'], loadContext, diagnostics),
    },
    publication: publicationOf(source),
    maxAge: source.cacheSeconds ?? context.maxAge,
  };
}

export async function compileEntries(sources: EntrySource[], context: CompileContext): Promise<Map<string, Entry>> {
  const entries: Entry[] = [];
  for (const source of sources) entries.push(await compileEntry(source, context));
  return byName(entries, context.diagnostics);
}
