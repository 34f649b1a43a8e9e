import type { Diagnostics, Path } from './diagnostics.ts';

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
