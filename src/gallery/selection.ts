// What the gallery may show. The page and `export` both go by it.
import type { Entry } from '../badges/entry.ts';
import { publishes } from '../badges/publication.ts';
import type { Card } from '../cards/config.ts';
import type { Graph } from '../graphs/config.ts';
import type { StatusConfig } from '../status/config.ts';
import type { GalleryConfig } from './config.ts';

export interface GalleryOptions {
  entries: ReadonlyMap<string, Entry>;
  graphs: ReadonlyMap<string, Graph>;
  cards: ReadonlyMap<string, Card>;
  status?: StatusConfig;
  gallery: GalleryConfig;
  hideAll?: boolean;
  defaults: { hidden?: boolean };
}

export interface Selection {
  cards: Card[];
  entries: Entry[];
  graphs: Graph[];
  status?: StatusConfig;
}

function isShown({ publication }: Entry): boolean {
  return publication.isListed && (publishes(publication, 'badge') || publishes(publication, 'shields'));
}

function hidesSomething({ entries, graphs, hideAll, defaults }: GalleryOptions): boolean {
  const isHidden = ({ publication }: Entry | Graph): boolean => !publication.isListed;
  return Boolean(hideAll || defaults.hidden) || [...entries.values(), ...graphs.values()].some(isHidden);
}

/** Undefined where the page is blank. */
export function selectForGallery(config: GalleryOptions): Selection | undefined {
  if (!config.gallery.enabled) return undefined;
  const { status } = config;
  const cards = [...config.cards.values()].filter(({ isListed }) => isListed);
  const entries = [...config.entries.values()].filter(isShown);
  const graphs = [...config.graphs.values()].filter(({ publication }) => publication.isListed);
  const listsSomething = cards.length + entries.length + graphs.length > 0;
  // Whoever hid everything else wants a front page that names nothing, unless the status page is there already.
  const listsStatus = status !== undefined && (status.home || !hidesSomething(config));
  return listsSomething || listsStatus ? { cards, entries, graphs, status } : undefined;
}
