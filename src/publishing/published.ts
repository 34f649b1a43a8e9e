// What a feature publishes. The gallery, cards, `export` and `check --live` read only this, and know no feature by name.
import type { QueryContext } from '../prometheus/query-context.ts';
import type { CardItem } from './badges.ts';
import type { GalleryListing } from './gallery-items.ts';

export interface ExportFile {
  /** Relative to the output folder. */
  file: string;
  /** The path and query that the app is asked for. */
  url: string;
  /** An answer with something missing is refused, so that it does not replace a file that has it. */
  mustBeComplete?: boolean;
}

/** What `check --live` prints under an item's name. */
export interface LiveReport {
  summary: string;
  details: string[];
}

export type Warn = (message: string) => void;

/** One entry, graph, card or the like. No part is optional, so that forgetting one is a type error. */
export interface Published {
  /** What messages and a card's items call it, such as `cpu`, `graphs/cpu` or `status`. */
  name: string;
  /** False where the config hides it. Its URLs answer all the same. */
  isListed: boolean;
  /** Its images, for the gallery. Undefined where it has none. */
  gallery: GalleryListing | undefined;
  /** Its files, for `export`. If some may be missing from the list, it calls `queries.markIncomplete()`. */
  files(queries: QueryContext): ExportFile[] | Promise<ExportFile[]>;
  /** What its open files give away of its protected pages, such as "the folders of its badges name the services". */
  revealedByFiles: string | undefined;
  /** Runs it against Prometheus, for `check --live`. */
  check(queries: QueryContext, warn: Warn): Promise<LiveReport>;
  /**
   * Undefined where no card can show it. `rest` is what the card's item has after the name, as in a URL: nothing,
   * `/atlas` or `?member=atlas`. A string says why that cannot be shown.
   */
  cardItem: ((rest: string) => CardItem | string) | undefined;
}
