// A family is an entry with `each`. It has a member for each value of that label, all from one query. With several
// labels it has a member for each combination, which is named by the values with commas between them: `borei,/`.

import { AppError } from '../lib/errors.ts';
import { groupBy } from '../lib/group-by.ts';
import { naturalOrder } from '../lib/text.ts';
import { pathSegment } from '../lib/url.ts';
import { MEMBER_NAME_LENGTH } from '../limits.ts';
import type { Labels } from '../prometheus/series.ts';
import type { RouteUrl } from '../server/route.ts';
import type { FamilyLabels, NamedQuery } from './config.ts';

interface Labelled {
  labels: Labels;
}

/** Kept for as long as the result is, so that a family of thousands is grouped once a query, not once a member. */
const groupings = new WeakMap<readonly Labelled[], Map<string, Map<string, Labelled[]>>>();

/**
 * Commas in values can give two combinations one name: `a,b` with `c`, and `a` with `b,c`. Such members are told apart
 * by a backslash before each comma of a value. A series that lacks one of the labels, or whose name would be
 * too long for a URL, belongs to no member.
 */
function groupMembers<Item extends Labelled>(items: readonly Item[], each: FamilyLabels): Map<string, Item[]> {
  const valuesOf = ({ labels }: Item): string[] => each.map((name) => labels[name] ?? '');
  const escapedName = (item: Item): string =>
    valuesOf(item)
      .map((value) => value.replace(/[\\,]/g, '\\$&'))
      .join(',');
  const canBeNamed = (values: string[]): boolean => !values.includes('') && values.join().length <= MEMBER_NAME_LENGTH;
  const complete = items.filter((item) => canBeNamed(valuesOf(item)));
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
export function isFound(item: NamedQuery | undefined, member: string | undefined): boolean {
  return item !== undefined && (item.each === undefined) === (member === undefined);
}

export function requireFound<Item extends NamedQuery>(item: Item | undefined, member: string | undefined): Item {
  if (!item || !isFound(item, member)) throw new AppError('not_found');
  return item;
}

/** How messages and the gallery name an entry or its member: `disk/atlas`. */
export function memberName(name: string, member: string | undefined): string {
  return member === undefined ? name : `${name}/${member}`;
}

/** Browsers resolve `.` and `..`, nginx and Envoy decode a slash, and Traefik can be set to refuse the others. */
const UNSAFE_IN_PATH = /[/\\;%?#]|^\.\.?$/;

/** The URL of an entry, or of one member of it, without the route's prefix. It survives any proxy. */
export function memberUrl(name: string, member: string | undefined): string {
  if (member === undefined) return pathSegment(name);
  // A comma needs no escape, and a member of two labels is easier to read with it.
  const encoded = pathSegment(member).replaceAll('%2C', ',');
  return `${pathSegment(name)}${UNSAFE_IN_PATH.test(member) ? '?member=' : '/'}${encoded}`;
}

/** The member that a URL asks for: in its last segment, or in `?member=`. Only a family reads that, and the path wins. */
export function askedMember(
  { params, query }: RouteUrl<{ member?: string }>,
  item: NamedQuery | undefined,
): string | undefined {
  return params.member ?? (item?.each === undefined ? undefined : query.member);
}
