import { membersOf } from '../badges/family.ts';
import { type Exhibit, pathSegment } from '../badges/snippets.ts';
import type { Catalog, Entry, Graph } from '../config/catalog.ts';
import { BLANK_PAGE, GALLERY_PAGE, type GalleryRequest, renderGallery } from '../gallery/page.ts';
import { naturalOrder } from '../lib/text.ts';
import type { InstantResult } from '../prometheus/series.ts';
import { fixedView, MEDIA, type View } from './view.ts';

/** A family's title template is left out, since it may use labels that are not public. */
function badgeExhibit({ name, title, formats }: Entry, member?: string): Exhibit {
  const segments = member === undefined ? [name] : [name, member];
  const path = segments.map(pathSegment).join('/');
  return {
    name: segments.join('/'),
    title: member === undefined ? (title ?? name) : `${title ?? name} ${member}`,
    imagePath: formats.has('badge') ? `badges/${path}` : undefined,
    shieldsPath: formats.has('shields') ? path : undefined,
  };
}

function badgeExhibits(entry: Entry, result: InstantResult | undefined): Exhibit[] {
  if (entry.each === undefined) return [badgeExhibit(entry)];
  const members = [...membersOf(result?.samples ?? [], entry.each).keys()];
  // Browsers resolve these two before they send a URL, even percent-encoded.
  return members
    .filter((member) => member !== '.' && member !== '..')
    .sort(naturalOrder)
    .map((member) => badgeExhibit(entry, member));
}

function graphExhibit({ name, title, options }: Graph): Exhibit {
  return { name, title: title ?? name, imagePath: `graphs/${pathSegment(name)}`, size: options };
}

export function galleryView(catalog: Catalog, request: GalleryRequest): View {
  const { maxAge } = catalog.cache;
  const isShown = ({ isHidden, formats }: Entry): boolean =>
    !isHidden && (formats.has('badge') || formats.has('shields'));
  const visible = (): { entries: Entry[]; graphs: Graph[] } => ({
    entries: [...catalog.entries.values()].filter(isShown),
    graphs: [...catalog.graphs.values()].filter(({ isHidden }) => !isHidden),
  });
  if (!catalog.hasGallery || Object.values(visible()).every(({ length }) => length === 0))
    return fixedView(MEDIA.html, maxAge, BLANK_PAGE);

  return {
    contentType: MEDIA.html,
    maxAge,
    contentSecurityPolicy: GALLERY_PAGE.contentSecurityPolicy,
    async prepare(inquiry) {
      const { entries, graphs } = visible();
      const families = entries.filter(({ each }) => each !== undefined);
      const results = new Map(
        await Promise.all(families.map(async (entry) => [entry, await inquiry.want(entry.query)] as const)),
      );
      return () => {
        const exhibits = [
          ...entries.flatMap((entry) => badgeExhibits(entry, results.get(entry))),
          ...graphs.map(graphExhibit),
        ];
        const unlisted = families.filter((entry) => !results.get(entry)).map(({ name }) => name);
        return renderGallery(
          { exhibits, unlisted, hasStatus: Boolean(catalog.status), hasFavicon: Boolean(catalog.favicon) },
          request,
        );
      };
    },
  };
}
