import { Hono } from 'hono/tiny';
import { pathOf } from '../lib/url.ts';
import type { Address, Clients } from '../server/clients.ts';
import { type AppContext, type AppEnv, MEDIA } from '../server/context.ts';
import { Catalogue } from './catalogue.ts';
import { type Choices, choiceForm, galleryParameters, withLook } from './choices.ts';
import type { Favicon } from './config.ts';
import { blankPage, GALLERY_PAGE, renderGallery } from './page.ts';
import { search } from './search.ts';
import { type GalleryOptions, selectForGallery } from './selection.ts';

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
  config: GalleryOptions & { favicon?: Favicon },
  { clients }: { clients: Clients },
): Hono<AppEnv> {
  const { favicon } = config;
  const selection = selectForGallery(config);
  // Made for the first visitor, since many gateways have none and a config may have thousands of entries.
  let catalogue: Catalogue | undefined;

  async function serveGallery(c: AppContext): Promise<Response> {
    c.set('subject', { kind: 'page', label: 'gallery', metric: 'index', format: 'page' });
    if (!selection) return c.body(blankPage(config.gallery), 200, { 'Content-Type': MEDIA.html });
    // Not `parseQuery`, because the page also depends on the address that it was asked for at.
    const choices = galleryParameters.parse(c.req.query());
    catalogue ??= new Catalogue(selection);
    const listing = await catalogue.list(c.get('queries'));
    const found = search(listing.lists, choices.q, choices.page);
    const content = {
      ...listing,
      ...found,
      items: found.items.map((item) => withLook(item, choices)),
      form: choiceForm(selection, choices),
      statusPath: selection.status && 'status',
      hasFavicon: favicon !== undefined,
    };
    return c.body(renderGallery(content, { ...addressOf(c, clients, choices), ...choices }), 200, GALLERY_PAGE.headers);
  }

  const routes = new Hono<AppEnv>().get('/', serveGallery);
  // An entry of that name has its JSON there.
  if (!config.entries.has('badges')) routes.get('/badges', serveGallery);
  if (favicon) {
    routes.get('/favicon.ico', (c) => {
      c.set('subject', { kind: 'page', label: 'favicon', metric: 'favicon', format: 'page' });
      return c.body(favicon.bytes, 200, { 'Content-Type': favicon.contentType });
    });
  }
  return routes;
}
