// What the gallery shows. The page and `export` both go by it.
import { AppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import {
  type GalleryItem,
  type GalleryListing,
  type ItemList,
  listOf,
  type QueriedListing,
  type SingleListing,
} from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import type { GalleryConfig } from './schema.ts';

export interface GalleryOptions {
  gallery: GalleryConfig;
  hideAll?: boolean;
  defaults: { hidden?: boolean };
  status?: { title: string };
}

/** The items of one listing. */
export interface ListedItems extends ItemList {
  listing: GalleryListing;
}

/** An item on the page, with the listing that it is from. */
export interface Item extends GalleryItem {
  listing: GalleryListing;
}

export interface Catalogue {
  lists: ListedItems[];
  /** What Prometheus did not list in time, such as "the members of disk". */
  missing: string[];
}

/** The listings in the order of the page. There are none where the page is blank. */
export function selectListings(
  { gallery, hideAll, defaults }: GalleryOptions,
  published: Published[],
): GalleryListing[] {
  if (!gallery.enabled) return [];
  const listings = published.flatMap(({ isListed, gallery: listing }) => (isListed && listing ? [listing] : []));
  // Whoever hid everything that has a key for it wants a front page that names nothing.
  const hidesSomething = hideAll || defaults.hidden || published.some(({ isListed }) => !isListed);
  if (hidesSomething && listings.every(({ needsCompany }) => needsCompany)) return [];
  const isAtTop = ({ section }: GalleryListing): boolean => section.layout === 'cards';
  return [...listings.filter(isAtTop), ...listings.filter((listing) => !isAtTop(listing))];
}

/** The status page's title if it has one of its own, or else that of the main card. Nothing hidden gives its title. */
export function siteTitleOf({ status }: GalleryOptions, listings: GalleryListing[]): string | undefined {
  const isStatusTitled = status?.title !== 'Status' && listings.some(({ page }) => page);
  const headings = listings.flatMap(({ heading }) => heading ?? []).sort((left, right) => right.weight - left.weight);
  return isStatusTitled ? status?.title : headings[0]?.text;
}

/** Each is made once. Otherwise every request under way would hold one of its own for each of hundreds of entries. */
const singleLists = new WeakMap<SingleListing, ListedItems>();

function singleList(listing: SingleListing): ListedItems {
  const list = singleLists.get(listing) ?? { listing, ...listOf([listing.item()]) };
  singleLists.set(listing, list);
  return list;
}

async function tryList(listing: QueriedListing, queries: QueryContext): Promise<ListedItems | undefined> {
  try {
    return { listing, ...(await listing.list(queries)) };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    queries.markIncomplete();
    return undefined;
  }
}

export async function queryCatalogue(listings: GalleryListing[], queries: QueryContext): Promise<Catalogue> {
  const queried = listings.filter((listing) => 'list' in listing);
  const answers = await Promise.all(queried.map((listing) => tryList(listing, queries)));
  const answerTo = new Map(queried.map((listing, index) => [listing, answers[index]]));
  return {
    lists: listings.flatMap((listing) => ('list' in listing ? (answerTo.get(listing) ?? []) : singleList(listing))),
    missing: queried.filter((listing) => !answerTo.get(listing)).map(({ contents }) => contents),
  };
}
