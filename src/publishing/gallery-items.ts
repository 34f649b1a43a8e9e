import type { QueryContext } from '../prometheus/query-context.ts';

/** A picture of this width, in pixels, is readable on a phone. It is that of a card with two columns. */
export const PHONE_WIDTH = 426;

/** The same for a card. */
export const PHONE_COLUMNS = 2;
/** The windows that the gallery's menu offers for graphs. */
export const OFFERED_WINDOWS = ['1h', '6h', '24h', '7d', '30d', '90d'];

/** A part of the gallery under one heading. */
export interface GallerySection {
  heading: string;
  /** What one of its items is called, such as "status badge". */
  noun: string;
  /** Badges take a style from their URL. The wider two take a theme, and cards stand at the top of the page. */
  layout: 'cards' | 'badges' | 'graphs';
}

/** One image. Paths are relative to the gateway's root, and already percent-encoded. */
export interface GalleryItem {
  name: string;
  title: string;
  imagePath?: string;
  shieldsPath?: string;
  /** Set for a graph or a card: what its URL takes in place of a badge's style. */
  look?: { last?: string; theme?: string };
  /** The theme that it has unless `look` names another. */
  ownTheme?: string;
  /** Further parameters that make a wide graph or card readable on a phone. */
  phoneLook?: Record<string, string>;
  size?: { width: number; height: number };
}

/** Items that can be searched and counted without being made, since a page shows only a few of a family's thousands. */
export interface ItemList {
  count: number;
  searchTexts(): readonly string[];
  itemAt(index: number): GalleryItem;
}

interface CommonListing {
  section: GallerySection;
  /** The longest window that its URLs take as `last`, in milliseconds. */
  maxDuration?: number;
  /** How it looks unless its URL says otherwise, for the menus to name. `last` is in milliseconds. */
  configured?: { style?: string; theme?: string; last?: number };
  /** A card's heading, which may serve as the title of the whole site. The greatest weight wins. */
  heading?: { text: string; weight: number };
  /** A page of its own, which the gallery links to. */
  page?: { title: string; path: string };
  /** Where the config hides anything, this is listed only beside something else, and never makes a gallery alone. */
  needsCompany?: boolean;
}

/** One image, which the config alone decides. */
export interface SingleListing extends CommonListing {
  item(): GalleryItem;
}

/** Images that only Prometheus can list. */
export interface QueriedListing extends CommonListing {
  /** Throws an AppError if Prometheus does not answer. */
  list(queries: QueryContext): Promise<ItemList>;
  /** What the page then says is missing, such as "the members of disk". */
  contents: string;
}

/** How something published appears in the gallery. */
export type GalleryListing = SingleListing | QueriedListing;

export function searchText({ name, title }: Pick<GalleryItem, 'name' | 'title'>): string {
  return `${name} ${title}`.toLowerCase();
}

/** The texts are made for the first search, since a family's titles each take a run of its template. */
export function lazyList(count: number, itemAt: ItemList['itemAt']): ItemList {
  let texts: string[] | undefined;
  return {
    count,
    itemAt,
    searchTexts() {
      texts ??= Array.from({ length: count }, (_, index) => searchText(itemAt(index)));
      return texts;
    },
  };
}

export function listOf(items: GalleryItem[]): ItemList {
  return lazyList(items.length, (index) => items[index] as GalleryItem);
}
