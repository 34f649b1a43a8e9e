import type { Published } from '../config/catalog.ts';
import { AppError } from '../lib/errors.ts';
import type { Labels } from '../prometheus/series.ts';

interface Labelled {
  labels: Labels;
}

/** Lives as long as the result does, so a family of thousands is sorted out once a query, not once a member. */
const indexes = new WeakMap<readonly Labelled[], Map<string, Map<string, Labelled[]>>>();

export function membersOf<Item extends Labelled>(items: readonly Item[], each: string): ReadonlyMap<string, Item[]> {
  const byLabel = indexes.get(items) ?? new Map<string, Map<string, Labelled[]>>();
  let members = byLabel.get(each);
  if (!members) {
    members = new Map();
    for (const item of items) {
      const value = item.labels[each];
      if (value) members.get(value)?.push(item) ?? members.set(value, [item]);
    }
    indexes.set(items, byLabel.set(each, members));
  }
  return members as Map<string, Item[]>;
}

/** A member's own series, or all of them where there is no family. The URL only ever selects; it never reaches PromQL. */
export function ownSeries<Item extends Labelled>(
  { each }: Published,
  items: Item[],
  member: string | undefined,
): Item[] {
  if (each === undefined) return items;
  const own = membersOf(items, each).get(member ?? '');
  if (!own) throw new AppError('not_found');
  return own;
}
