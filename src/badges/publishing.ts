import { fileNames } from '../lib/files.ts';
import { shorten } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { InstantResult, Sample } from '../prometheus/series.ts';
import {
  type GalleryItem,
  type GalleryListing,
  type GallerySection,
  type ItemList,
  lazyList,
} from '../publishing/gallery-items.ts';
import type { ExportFile, Published } from '../publishing/published.ts';
import { checkEntry } from './check.ts';
import type { Entry, FamilyLabels } from './config.ts';
import { titleOf } from './entry-badge.ts';
import { memberName, membersOf, memberUrl, ownSeries, sortedMembers } from './family.ts';
import { withParameters } from './snippets.ts';
import { entryCardItem } from './tiles.ts';
import { publishes } from './visibility.ts';

const SECTION: GallerySection = { heading: 'Badges', noun: 'badge', layout: 'badges' };
/** As much as a badge shows. */
const LONGEST_CAPTION = 256;

/** A member is called what its badge reads. Where that is the same for the whole family, its name is added. */
function captionOf(entry: Entry, member: string, samples: Sample[]): string {
  const plain = `${entry.title ?? entry.name} ${entry.each?.length === 1 ? member : member.replaceAll(',', ' ')}`;
  try {
    return (
      (entry.memberTitle && shorten(titleOf(entry, ownSeries(entry, samples, member)[0]).trim(), LONGEST_CAPTION)) ||
      plain
    );
  } catch {
    // The badge itself shows that its template fails.
    return plain;
  }
}

function galleryItem(entry: Entry, title: string, member?: string): GalleryItem {
  const url = memberUrl(entry.name, member);
  return {
    name: memberName(entry.name, member),
    title,
    imagePath: publishes(entry.visibility, 'badge') ? `badges/${url}` : undefined,
    shieldsPath: publishes(entry.visibility, 'shields') ? url : undefined,
  };
}

function familyListing(entry: Entry): GalleryListing {
  // A family may have thousands of members, so its list is kept for as long as the result that it was made from.
  const lists = new WeakMap<InstantResult, ItemList>();
  function listMembers({ samples }: InstantResult): ItemList {
    const members = sortedMembers(samples, entry.each as FamilyLabels);
    return lazyList(members.length, (index) => {
      const member = members[index] as string;
      return galleryItem(entry, captionOf(entry, member, samples), member);
    });
  }
  return {
    section: SECTION,
    contents: `the members of ${entry.name}`,
    async list(queries) {
      const result = await queries.query(entry.query);
      const list = lists.get(result) ?? listMembers(result);
      lists.set(result, list);
      return list;
    },
  };
}

function listingOf(entry: Entry): GalleryListing | undefined {
  if (!publishes(entry.visibility, 'badge') && !publishes(entry.visibility, 'shields')) return undefined;
  const listing = entry.each
    ? familyListing(entry)
    : { section: SECTION, item: () => galleryItem(entry, entry.title ?? entry.name) };
  return { ...listing, configured: { style: entry.style.style } };
}

function badgeFiles({ name, visibility }: Entry, file: string, member?: string): ExportFile[] {
  const url = `/badges/${memberUrl(name, member)}`;
  const files: ExportFile[] = [];
  if (publishes(visibility, 'badge')) files.push({ file: `${file}.svg`, url });
  if (publishes(visibility, 'shields'))
    files.push({ file: `${file}.json`, url: withParameters(url, { format: 'shields' }) });
  return files;
}

async function entryFiles(entry: Entry, file: string, queries: QueryContext): Promise<ExportFile[]> {
  const files = badgeFiles(entry, file);
  if (entry.each === undefined || files.length === 0) return files;
  const { samples } = await queries.query(entry.query);
  const members = fileNames(membersOf(samples, entry.each).keys());
  // A family with no member at all has more likely lost its exporter than its members.
  if (members.size === 0) queries.markIncomplete();
  return [...members].flatMap(([member, memberFile]) => badgeFiles(entry, `${file}/${memberFile}`, member));
}

export function publishedEntries({ entries }: { entries: ReadonlyMap<string, Entry> }): Published[] {
  let files: Map<string, string> | undefined;
  return [...entries.values()].map((entry) => ({
    name: entry.name,
    isListed: entry.visibility.isListed,
    gallery: listingOf(entry),
    files(queries) {
      files ??= fileNames(entries.keys());
      return entryFiles(entry, `badges/${files.get(entry.name)}`, queries);
    },
    revealedByFiles: undefined,
    check: (queries, warn) => checkEntry(entry, queries, warn),
    cardItem: (rest) => entryCardItem(entry, rest),
  }));
}
