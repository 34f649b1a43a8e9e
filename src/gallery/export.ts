import { existsSync, readFileSync } from 'node:fs';
import { AppError } from '../lib/errors.ts';
import { pathSegment } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { Catalogue } from './catalogue.ts';
import { filterForm } from './choices.ts';
import { type Item, type ItemList, listOf } from './items.ts';
import { blankPage, GENERATOR, renderGallery } from './page.ts';
import { type GalleryOptions, selectForGallery } from './selection.ts';

/** Nobody knows yet where the folder will be, so the page's script fills in the address. */
const IN_FOLDER = { base: './', root: './', isBaseGuessed: true };

/** A link to the file for each URL, which is written as the gallery writes it. */
function linksTo(files: ReadonlyMap<string, string>): Map<string, string> {
  const links = new Map<string, string>();
  for (const [url, file] of files) links.set(url.replace(/^\/|\?$/g, ''), file.split('/').map(pathSegment).join('/'));
  return links;
}

/** The items whose image is in the folder. A file has one look, whatever its URL asks for. */
function exportedItems({ searchTexts, itemAt }: ItemList, links: ReadonlyMap<string, string>): Item[] {
  return searchTexts.flatMap((_, index) => {
    const item = itemAt(index);
    const imagePath = item.imagePath && links.get(item.imagePath);
    return imagePath ? [{ ...item, imagePath, shieldsPath: undefined, look: undefined }] : [];
  });
}

/** Whether there is a file that `export` did not write, such as the front page of the user's own site. */
export function isForeignPage(file: string): boolean {
  return existsSync(file) && !readFileSync(file, 'utf8').includes(GENERATOR);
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
  queries: QueryContext,
  { files, hasEarlierPage }: Folder,
): Promise<string> {
  const selection = selectForGallery(config);
  if (!selection) return blankPage(config.gallery);
  const { lists, missing } = await new Catalogue(selection).list(queries);
  if (hasEarlierPage && missing.length > 0)
    throw new AppError('unavailable', `Prometheus did not list ${missing.join(', ')}`);
  const links = linksTo(files);
  const exported = lists.map((list) => ({ kind: list.kind, items: exportedItems(list, links) }));
  const content = {
    lists: exported.map(({ kind, items }) => listOf(kind, items)),
    items: exported.flatMap(({ items }) => items),
    page: 1,
    pages: 1,
    missing: [],
    form: filterForm(),
    statusPath: links.get('status'),
    hasFavicon: false,
  };
  return renderGallery(content, IN_FOLDER);
}
