import { Hono } from 'hono/tiny';
import type { BadgeStyle } from '../badges/style.ts';
import type { GalleryListing } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { type Answer, type AppEnv, answerOf, type RouteContext } from '../server/context.ts';
import { drawInTurn } from '../server/drawing-queue.ts';
import type { Address } from '../server/protection/clients.ts';
import { type RouteHandler, type RouteUrl, route } from '../server/route.ts';
import { type GalleryOptions, queryCatalogue, selectListings, siteTitleOf } from './catalogue.ts';
import { type Choices, choiceForm, GALLERY_PARAMETERS, withLook } from './choices.ts';
import { blankPage, GALLERY_PAGE, renderGallery } from './page.ts';
import type { Favicon } from './schema.ts';
import { search } from './search.ts';

interface Options extends GalleryOptions {
  badgeStyle: BadgeStyle;
  favicon?: Favicon;
  changedAt?: number;
  entries: ReadonlyMap<string, unknown>;
}

type AskedPage = Omit<Choices, 'scheme'> & Address & { root: string };

function readUrl({ query: { scheme, ...choices }, address, root }: RouteUrl<Choices>): AskedPage {
  const { base, isBaseGuessed } = address();
  const seenBase = isBaseGuessed && scheme ? base.replace(/^https?/, scheme) : base;
  return { ...choices, base: seenBase, isBaseGuessed, root: root() || './' };
}

function galleryRoute(config: Options, published: () => Published[]): RouteHandler {
  // Made for the first visitor, since many gateways have none and a config may have thousands of entries.
  let selected: GalleryListing[] | undefined;
  const version = config.changedAt?.toString(36);

  async function serve(asked: AskedPage, context: RouteContext): Promise<Answer> {
    selected ??= selectListings(config, published());
    const listings = selected;
    if (listings.length === 0) return answerOf('html', blankPage(config.gallery));
    const catalogue = await queryCatalogue(listings, context.queries);
    return drawInTurn(context, () => {
      const found = search(catalogue.lists, asked.q, asked.page);
      const content = {
        ...catalogue,
        ...found,
        items: found.items.map((item) => withLook(item, asked)),
        siteTitle: siteTitleOf(config, listings),
        form: choiceForm(listings, asked, config.badgeStyle.style),
        links: listings.flatMap(({ page }) => page ?? []),
        hasFavicon: config.favicon !== undefined,
      };
      return { body: renderGallery(content, { ...asked, version }), headers: GALLERY_PAGE.headers };
    });
  }

  return route({
    parameters: GALLERY_PARAMETERS,
    read: readUrl,
    describe({ q, page, style, theme, last }) {
      const menus = (style ?? theme ?? last) === undefined ? 'configured' : 'offered';
      const priority = q === '' && page === 1 ? menus : 'custom';
      return { kind: 'page', label: 'gallery', metric: 'index', format: 'page', priority };
    },
    serve,
  });
}

function faviconRoute({ bytes, contentType }: Favicon): RouteHandler {
  return route({
    parameters: {},
    read: () => ({}),
    describe: () => ({ kind: 'image', label: 'favicon', metric: 'favicon', format: 'page', priority: 'configured' }),
    serve: () => ({ body: bytes, headers: { 'content-type': contentType } }),
  });
}

/** The gallery at / and /badges, and the favicon that it shares with the status page. */
export function galleryRoutes(config: Options, _dependencies: unknown, published: () => Published[]): Hono<AppEnv> {
  const gallery = galleryRoute(config, published);
  const routes = new Hono<AppEnv>().get('/', gallery);
  // An entry of that name has its JSON there.
  if (!config.entries.has('badges')) routes.get('/badges', gallery);
  return config.favicon ? routes.get('/favicon.ico', faviconRoute(config.favicon)) : routes;
}
