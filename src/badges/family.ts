// A family is an entry with `each`. It has a member for each value of that label, all from one query.
import { AppError } from '../lib/errors.ts';
import { groupBy } from '../lib/group-by.ts';
import { naturalOrder } from '../lib/text.ts';
import type { Labels } from '../prometheus/series.ts';
import type { NamedQuery } from './entry.ts';

interface Labelled {
  labels: Labels;
}

/** Kept for as long as the result is, so that a family of thousands is grouped once a query, not once a member. */
const groupings = new WeakMap<readonly Labelled[], Map<string, Map<string, Labelled[]>>>();

/** The series of each member. */
export function membersOf<Item extends Labelled>(items: readonly Item[], each: string): ReadonlyMap<string, Item[]> {
  const byLabel = groupings.get(items) ?? new Map<string, Map<string, Labelled[]>>();
  groupings.set(items, byLabel);
  if (!byLabel.has(each)) {
    const labelled = items.filter(({ labels }) => labels[each]);
    byLabel.set(
      each,
      groupBy(labelled, ({ labels }) => labels[each] as string),
    );
  }
  return byLabel.get(each) as Map<string, Item[]>;
}

const sortedNames = new WeakMap<ReadonlyMap<string, unknown>, readonly string[]>();

/** The members' names in natural order. They are sorted once for each result, and the same array is given each time. */
export function sortedMembers(items: readonly Labelled[], each: string): readonly string[] {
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

/** A family answers only for a member, and nothing else has members. */
export function requireFound<Item extends NamedQuery>(item: Item | undefined, member: string | undefined): Item {
  if (!item || (item.each === undefined) !== (member === undefined)) throw new AppError('not_found');
  return item;
}

export function memberName(name: string, member: string | undefined): string {
  return member === undefined ? name : `${name}/${member}`;
}
