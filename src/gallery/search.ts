import { clamp, sum } from '../lib/numbers.ts';
import type { ItemList } from '../publishing/gallery-items.ts';
import type { Item, ListedItems } from './catalogue.ts';

/** Each item is a request, and a whole page of them should fit in the default rate limit. */
const PAGE_SIZE = 60;

export interface ResultPage {
  items: Item[];
  page: number;
  pages: number;
}

function matchingIndexes(list: ItemList, wanted: string): number[] {
  const indexes = Array.from({ length: list.count }, (_, index) => index);
  return wanted === '' ? indexes : indexes.filter((index) => list.searchTexts()[index]?.includes(wanted));
}

/** One page of the items that match `filter`. A page number that is out of range gives the nearest page. */
export function search(lists: ListedItems[], filter: string, askedPage: number): ResultPage {
  const wanted = filter.toLowerCase();
  const matches = lists.map((list) => ({ list, indexes: matchingIndexes(list, wanted) }));
  const pages = Math.max(1, Math.ceil(sum(matches.map(({ indexes }) => indexes.length)) / PAGE_SIZE));
  const page = clamp(askedPage, 1, pages);
  const items: Item[] = [];
  let toSkip = (page - 1) * PAGE_SIZE;
  for (const { list, indexes } of matches) {
    const shown = indexes.slice(toSkip, toSkip + PAGE_SIZE - items.length);
    items.push(...shown.map((index) => ({ ...list.itemAt(index), listing: list.listing })));
    toSkip = Math.max(0, toSkip - indexes.length);
  }
  return { items, page, pages };
}
