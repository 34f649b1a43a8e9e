import type { Entry } from '../badges/entry.ts';
import { memberName, sortedMembers } from '../badges/family.ts';
import { publishes } from '../badges/publication.ts';
import { type GalleryItem, withParameters } from '../badges/snippets.ts';
import type { Card } from '../cards/config.ts';
import type { Graph } from '../graphs/config.ts';
import { pathSegment } from '../lib/url.ts';
import type { Sample } from '../prometheus/series.ts';

/** In the order of the page. */
export const KINDS = ['card', 'badge', 'graph', 'status badge'] as const;
export type Kind = (typeof KINDS)[number];

export interface Item extends GalleryItem {
  kind: Kind;
  /** These two are set for a graph. */
  size?: { width: number; height: number };
  maxDuration?: number;
}

/** Items that can be searched and counted without being made, since a page shows only a few of a family's thousands. */
export interface ItemList {
  kind: Kind;
  searchTexts: readonly string[];
  itemAt(index: number): Item;
}

type Named = Pick<Item, 'name' | 'title'>;

export function searchText({ name, title }: Named): string {
  return `${name} ${title}`.toLowerCase();
}

export function listOf(kind: Kind, items: Item[]): ItemList {
  return { kind, searchTexts: items.map(searchText), itemAt: (index) => items[index] as Item };
}

/** A family's title template is left out, since it may use labels that are not public. */
function namesOf({ name, title = name }: Entry, member: string | undefined): Named {
  return { name: memberName(name, member), title: member === undefined ? title : `${title} ${member}` };
}

function badgeItem(entry: Entry, member?: string): Item {
  const path = memberName(pathSegment(entry.name), member && pathSegment(member));
  return {
    kind: 'badge',
    ...namesOf(entry, member),
    imagePath: publishes(entry.publication, 'badge') ? `badges/${path}` : undefined,
    shieldsPath: publishes(entry.publication, 'shields') ? path : undefined,
  };
}

export function entryList(entry: Entry): ItemList {
  return { kind: 'badge', searchTexts: [searchText(namesOf(entry, undefined))], itemAt: () => badgeItem(entry) };
}

export function familyList(entry: Entry, samples: Sample[]): ItemList {
  // Browsers resolve these two before they send a URL, even percent-encoded.
  const members = sortedMembers(samples, entry.each as string).filter((member) => member !== '.' && member !== '..');
  return {
    kind: 'badge',
    searchTexts: members.map((member) => searchText(namesOf(entry, member))),
    itemAt: (index) => badgeItem(entry, members[index]),
  };
}

export function cardItem({ name, title = name }: Card): Item {
  return { kind: 'card', name, title, imagePath: `cards/${pathSegment(name)}`, look: {} };
}

export function graphItem({ name, title = name, options, publication }: Graph): Item {
  const imagePath = `graphs/${pathSegment(name)}`;
  return { kind: 'graph', name, title, imagePath, look: {}, size: options, maxDuration: publication.maxDuration };
}

export function statusItem({ path, title }: { path: string; title: string }): Item {
  const imagePath = `status/${path}`;
  return {
    kind: 'status badge',
    name: path,
    title,
    imagePath,
    shieldsPath: withParameters(imagePath, { format: 'shields' }),
  };
}
