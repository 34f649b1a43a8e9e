import type { Entry } from '../badges/config.ts';
import { membersOf } from '../badges/family.ts';
import { publishes } from '../badges/publication.ts';
import type { GalleryItem } from '../badges/snippets.ts';
import type { Graph } from '../graphs/config.ts';
import { naturalOrder } from '../lib/text.ts';
import { pathSegment } from '../lib/url.ts';
import type { InstantResult } from '../prometheus/series.ts';

export function isShown({ publication }: Entry): boolean {
  return publication.isListed && (publishes(publication, 'badge') || publishes(publication, 'shields'));
}

/** A family's title template is left out, since it may use labels that are not public. */
function badgeItem({ name, title, publication }: Entry, member?: string): GalleryItem {
  const segments = member === undefined ? [name] : [name, member];
  const path = segments.map(pathSegment).join('/');
  return {
    name: segments.join('/'),
    title: member === undefined ? (title ?? name) : `${title ?? name} ${member}`,
    imagePath: publishes(publication, 'badge') ? `badges/${path}` : undefined,
    shieldsPath: publishes(publication, 'shields') ? path : undefined,
  };
}

/** One item, or for a family one for each member in `result`. */
export function badgeItems(entry: Entry, result: InstantResult | undefined): GalleryItem[] {
  if (entry.each === undefined) return [badgeItem(entry)];
  const members = [...membersOf(result?.samples ?? [], entry.each).keys()];
  // Browsers resolve these two before they send a URL, even percent-encoded.
  return members
    .filter((member) => member !== '.' && member !== '..')
    .sort(naturalOrder)
    .map((member) => badgeItem(entry, member));
}

export function graphItem({ name, title, options }: Graph): GalleryItem {
  return { name, title: title ?? name, imagePath: `graphs/${pathSegment(name)}`, size: options };
}
