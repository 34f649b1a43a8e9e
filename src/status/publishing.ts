import { pathSegment } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type GalleryItem, type GallerySection, type ItemList, listOf } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { checkStatus } from './check.ts';
import type { StatusConfig } from './config.ts';
import { statusFiles } from './export.ts';
import type { StatusMonitor } from './monitor.ts';
import type { Listing } from './services/listing.ts';
import { statusCardItem } from './tiles.ts';

const SECTION: GallerySection = { heading: 'Status badges', noun: 'status badge', layout: 'badges' };

interface Options {
  status?: StatusConfig;
  defaults: { hidden?: boolean };
  cache: { maxAge: number };
}

function galleryItem(path: string, title: string): GalleryItem {
  return { name: path, title, imagePath: `status/${path}`, shieldsPath: `status/${path}?format=shields` };
}

/** Each is made once, or every request for the gallery would hold a list of its own while it waits. */
const badgeLists = new WeakMap<Listing, ItemList>();

function badgesOf({ services }: Listing, { days, title }: StatusConfig): ItemList {
  // This window is read for the status page anyway.
  const window = days >= 30 ? '30d' : days >= 7 ? '7d' : '24h';
  const badges = services.flatMap(({ permanentId, name }) => [
    galleryItem(`${pathSegment(permanentId)}/health`, name),
    galleryItem(`${pathSegment(permanentId)}/uptime/${window}`, `${name} uptime`),
  ]);
  return listOf([galleryItem('health', title), ...badges]);
}

async function listBadges(monitor: StatusMonitor, queries: QueryContext): Promise<ItemList> {
  const observation = await monitor.observe(queries, { reach: 0, isEnough: ({ isListWhole }) => isListWhole });
  if (!observation.isListWhole || observation.passingError) queries.markIncomplete();
  const list = badgeLists.get(observation.listing) ?? badgesOf(observation.listing, monitor.config);
  badgeLists.set(observation.listing, list);
  return list;
}

export function publishedStatus(
  { status, defaults, cache }: Options,
  dependencies: { statusMonitor?: StatusMonitor } | undefined,
): Published[] {
  if (!status) return [];
  // There is none while the config is being loaded, and nothing is queried then.
  const monitor = dependencies?.statusMonitor as StatusMonitor;
  return [
    {
      name: 'status',
      // With `home`, the front page names every service anyway.
      isListed: status.home || !defaults.hidden,
      gallery: {
        section: SECTION,
        contents: 'the services',
        page: { title: 'Status page', path: 'status' },
        needsCompany: !status.home,
        list: (queries) => listBadges(monitor, queries),
      },
      files: (queries) => statusFiles(monitor, queries),
      revealedByFiles: 'the folders of its open badges name the services',
      check: (queries, warn) => checkStatus(monitor, queries, warn),
      cardItem: (rest) => statusCardItem(status, monitor, rest, cache.maxAge),
    },
  ];
}
