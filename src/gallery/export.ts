import { AppError } from '../lib/errors.ts';
import { pathSegment } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { listOf } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import {
  type GalleryOptions,
  type Item,
  type ListedItems,
  queryCatalogue,
  selectListings,
  siteTitleOf,
} from './catalogue.ts';
import { filterForm } from './choices.ts';
import { blankPage, renderGallery } from './page.ts';

/** Nobody knows yet where the folder will be, so the page's script fills in the address. */
const IN_FOLDER = { base: './', root: './', isBaseGuessed: true };

/** A link to the file for each URL, which is written as the gallery writes it. */
function linksTo(files: ReadonlyMap<string, string>): Map<string, string> {
  const links = new Map<string, string>();
  for (const [url, file] of files) links.set(url.replace(/^\/|\?$/g, ''), file.split('/').map(pathSegment).join('/'));
  return links;
}

/** The items whose image is in the folder. */
function exportedItems({ listing, count, itemAt }: ListedItems, links: ReadonlyMap<string, string>): Item[] {
  const items = Array.from({ length: count }, (_, index) => ({ ...itemAt(index), listing, shieldsPath: undefined }));
  return items.filter(({ imagePath = '' }) => links.has(imagePath));
}

interface Folder {
  /** The file in the folder for each URL that was exported. */
  files: ReadonlyMap<string, string>;
  /** An earlier page is better than one that lacks a family. */
  hasEarlierPage: boolean;
}

/** The gallery as one page, for a folder of exported files. */
export async function renderExportedGallery(
  config: GalleryOptions,
  published: Published[],
  queries: QueryContext,
  { files, hasEarlierPage }: Folder,
): Promise<string> {
  const listings = selectListings(config, published);
  if (listings.length === 0) return blankPage(config.gallery);
  const { lists, missing } = await queryCatalogue(listings, queries);
  if (hasEarlierPage && missing.length > 0)
    throw new AppError('unavailable', `Prometheus did not list ${missing.join(', ')}`);
  const links = linksTo(files);
  const exported = lists.map((list) => ({ listing: list.listing, items: exportedItems(list, links) }));
  const content = {
    lists: exported.map(({ listing, items }) => ({ listing, ...listOf(items) })),
    items: exported.flatMap(({ items }) => items),
    page: 1,
    pages: 1,
    missing: [],
    siteTitle: siteTitleOf(config, listings),
    form: filterForm(),
    links: listings.flatMap(({ page }) => {
      const path = page && links.get(page.path);
      return page && path ? [{ ...page, path }] : [];
    }),
    hasFavicon: false,
  };
  return renderGallery(content, { ...IN_FOLDER, files: links });
}
