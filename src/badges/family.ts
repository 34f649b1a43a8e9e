// A family is an entry with `each`. It has a member for each value of that label, all from one query. With several
// labels it has a member for each combination, which is named by the values with commas between them: `borei,/`.
import * as z from 'zod';
import { AppError } from '../lib/errors.ts';
import { groupBy } from '../lib/group-by.ts';
import { naturalOrder } from '../lib/text.ts';
import { pathSegment } from '../lib/url.ts';
import type { Labels } from '../prometheus/series.ts';
import { type AppContext, parseQuery } from '../server/context.ts';
import { textParameter } from '../server/parameters.ts';
import type { FamilyLabels, NamedQuery } from './config.ts';

interface Labelled {
  labels: Labels;
}

/** Kept for as long as the result is, so that a family of thousands is grouped once a query, not once a member. */
const groupings = new WeakMap<readonly Labelled[], Map<string, Map<string, Labelled[]>>>();

/**
 * Commas in values can give two combinations one name: `a,b` with `c`, and `a` with `b,c`. Such members are told apart
 * by a backslash before each comma of a value. A series that lacks one of the labels belongs to no member.
 */
function groupMembers<Item extends Labelled>(items: readonly Item[], each: FamilyLabels): Map<string, Item[]> {
  const valuesOf = ({ labels }: Item): string[] => each.map((name) => labels[name] ?? '');
  const escapedName = (item: Item): string =>
    valuesOf(item)
      .map((value) => value.replace(/[\\,]/g, '\\$&'))
      .join(',');
  const complete = items.filter((item) => !valuesOf(item).includes(''));
  const members = groupBy(complete, (item) => valuesOf(item).join(','));
  for (const [name, own] of [...members].filter(([, { length }]) => length > 1)) {
    const combinations = groupBy(own, escapedName);
    if (combinations.size === 1) continue;
    members.delete(name);
    for (const [escaped, series] of combinations) members.set(escaped, series);
  }
  return members;
}

/** The series of each member, by its name. */
export function membersOf<Item extends Labelled>(
  items: readonly Item[],
  each: FamilyLabels,
): ReadonlyMap<string, Item[]> {
  const byLabels = groupings.get(items) ?? new Map<string, Map<string, Labelled[]>>();
  groupings.set(items, byLabels);
  const key = each.join('\n');
  if (!byLabels.has(key)) byLabels.set(key, groupMembers(items, each));
  return byLabels.get(key) as Map<string, Item[]>;
}

const sortedNames = new WeakMap<ReadonlyMap<string, unknown>, readonly string[]>();

/** The members' names in natural order. They are sorted once for each result, and the same array is given each time. */
export function sortedMembers(items: readonly Labelled[], each: FamilyLabels): readonly string[] {
  const members = membersOf(items, each);
  const names = sortedNames.get(members) ?? [...members.keys()].sort(naturalOrder);
  sortedNames.set(members, names);
  return names;
}

/** A member's own series, or all of them where there is no family. The URL only ever selects; it never reaches PromQL. */
export function ownSeries<Item extends Labelled>(
  { each }: NamedQuery,
  items: Item[],
  member: string | undefined,
): Item[] {
  if (each === undefined) return items;
  const own = membersOf(items, each).get(member ?? '');
  if (!own) throw new AppError('not_found');
  return own;
}

/** What the member with this series is called in a title: `borei /`. Undefined where there is no family. */
export function memberText({ each }: NamedQuery, series: Labelled | undefined): string | undefined {
  return series && each?.map((name) => series.labels[name]).join(' ');
}

/** A family answers only for a member, and nothing else has members. */
export function requireFound<Item extends NamedQuery>(item: Item | undefined, member: string | undefined): Item {
  if (!item || (item.each === undefined) !== (member === undefined)) throw new AppError('not_found');
  return item;
}

/** How messages and the gallery name an entry or its member: `disk/atlas`. */
export function memberName(name: string, member: string | undefined): string {
  return member === undefined ? name : `${name}/${member}`;
}

// How a URL names a family's member: as a last segment, or as `?member=`.

/** Browsers resolve `.` and `..`, nginx and Envoy decode a slash, and Traefik can be set to refuse the others. */
const UNSAFE_IN_PATH = /[/\\;%?#]|^\.\.?$/;

const memberParameters = z.object({ member: textParameter });

/** The URL of an entry, or of one member of it, without the route's prefix. It survives any proxy. */
export function memberUrl(name: string, member: string | undefined): string {
  if (member === undefined) return pathSegment(name);
  // A comma needs no escape, and a member of two labels is easier to read with it.
  const encoded = pathSegment(member).replaceAll('%2C', ',');
  return `${pathSegment(name)}${UNSAFE_IN_PATH.test(member) ? '?member=' : '/'}${encoded}`;
}

/** The member that the request asks for. Only a family reads the parameter, and the path wins over it. */
export function askedMember(c: AppContext, item: NamedQuery | undefined): string | undefined {
  return c.req.param('member') ?? (item?.each === undefined ? undefined : parseQuery(c, memberParameters).member);
}
