import { Hono } from 'hono/tiny';
import type { BadgeStyle } from '../badges/style.ts';
import { pathOf } from '../lib/url.ts';
import type { GalleryListing } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { type AppContext, type AppEnv, MEDIA, type Subject } from '../server/context.ts';
import type { Address, Clients } from '../server/protection/clients.ts';
import { route } from '../server/route.ts';
import { type GalleryOptions, queryCatalogue, selectListings, siteTitleOf } from './catalogue.ts';
import { type Choices, choiceForm, galleryParameters, withLook } from './choices.ts';
import { blankPage, GALLERY_PAGE, renderGallery } from './page.ts';
import type { Favicon } from './schema.ts';
import { search } from './search.ts';

const GALLERY: Subject = { kind: 'page', label: 'gallery', metric: 'index', format: 'page' };
const FAVICON: Subject = { kind: 'image', label: 'favicon', metric: 'favicon', format: 'page' };

function addressOf(c: AppContext, clients: Clients, { scheme }: Choices): Address {
  const address = clients.addressOf(c.env?.incoming);
  if (!address.isBaseGuessed) return address;
  return {
    ...address,
    base: scheme ? address.base.replace(/^https?/, scheme) : address.base,
    root: pathOf(c.req.url).endsWith('/badges/') ? '../' : address.root,
  };
}

/** The gallery at / and /badges, and the favicon that it shares with the status page. */
export function galleryRoutes(
  config: GalleryOptions & { badgeStyle: BadgeStyle; favicon?: Favicon; entries: ReadonlyMap<string, unknown> },
  { clients }: { clients: Clients },
  published: () => Published[],
): Hono<AppEnv> {
  const { favicon } = config;
  // Made for the first visitor, since many gateways have none and a config may have thousands of entries.
  let listings: GalleryListing[] | undefined;

  async function serveGallery(c: AppContext): Promise<Response> {
    listings ??= selectListings(config, published());
    if (listings.length === 0) return c.body(blankPage(config.gallery), 200, { 'Content-Type': MEDIA.html });
    // Not `parseQuery`, because the page also depends on the address that it was asked for at.
    const choices = galleryParameters.parse(c.req.query());
    const catalogue = await queryCatalogue(listings, c.get('queries'));
    const found = search(catalogue.lists, choices.q, choices.page);
    const content = {
      ...catalogue,
      ...found,
      items: found.items.map((item) => withLook(item, choices)),
      siteTitle: siteTitleOf(config, listings),
      form: choiceForm(listings, choices, config.badgeStyle.style),
      links: listings.flatMap(({ page }) => page ?? []),
      hasFavicon: favicon !== undefined,
    };
    const page = renderGallery(content, { ...addressOf(c, clients, choices), ...choices });
    // As bytes at once, so that the pages of many requests under way do not fill the heap.
    return c.body(Buffer.from(page), 200, GALLERY_PAGE.headers);
  }

  const gallery = route(() => GALLERY, serveGallery);
  const routes = new Hono<AppEnv>().get('/', gallery);
  // An entry of that name has its JSON there.
  if (!config.entries.has('badges')) routes.get('/badges', gallery);
  if (!favicon) return routes;
  const serveFavicon = (c: AppContext): Response => c.body(favicon.bytes, 200, { 'Content-Type': favicon.contentType });
  return routes.get(
    '/favicon.ico',
    route(() => FAVICON, serveFavicon),
  );
}
