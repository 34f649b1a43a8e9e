import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry } from '../badges/config.ts';
import { styleParameter } from '../badges/parameters.ts';
import type { Graph } from '../graphs/config.ts';
import { parameter } from '../lib/parameters.ts';
import type { Clients } from '../server/clients.ts';
import { type AppContext, type AppEnv, MEDIA } from '../server/context.ts';
import type { Favicon, GalleryConfig } from './config.ts';
import { badgeItems, graphItem, isShown } from './items.ts';
import { BLANK_PAGE, GALLERY_PAGE, renderGallery } from './page.ts';

interface Options {
  entries: ReadonlyMap<string, Entry>;
  graphs: ReadonlyMap<string, Graph>;
  gallery: GalleryConfig;
  favicon?: Favicon;
  status?: object;
}

const galleryParameters = z.object({
  q: parameter((text) => text.trim().slice(0, 64)).default(''),
  style: styleParameter,
  page: parameter((text) => Math.trunc(Number(text)) || undefined).default(1),
});

/** The index page, and the favicon that it shares with the status page. */
export function galleryRoutes(config: Options, { clients }: { clients: Clients }): Hono<AppEnv> {
  const { favicon } = config;
  const entries = [...config.entries.values()].filter(isShown);
  const families = entries.filter(({ each }) => each !== undefined);
  const graphs = [...config.graphs.values()].filter(({ publication }) => publication.isListed);
  const isBlank = !config.gallery.enabled || entries.length + graphs.length === 0;

  async function serveGallery(c: AppContext): Promise<Response> {
    c.set('subject', { kind: 'page', label: 'gallery', metric: 'index', format: 'page' });
    if (isBlank) return c.body(BLANK_PAGE, 200, { 'Content-Type': MEDIA.html });
    // Not `parseQuery`, because the page also depends on the address that it was asked for at.
    const { q: filter, style, page } = galleryParameters.parse(c.req.query());
    const request = { ...clients.addressOf(c.env?.incoming), filter, style, page };

    const queries = c.get('queries');
    const results = new Map(
      await Promise.all(families.map(async (entry) => [entry, await queries.tryQuery(entry.query)] as const)),
    );
    const content = {
      items: [...entries.flatMap((entry) => badgeItems(entry, results.get(entry))), ...graphs.map(graphItem)],
      unlisted: families.filter((entry) => !results.get(entry)).map(({ name }) => name),
      hasStatus: config.status !== undefined,
      hasFavicon: favicon !== undefined,
    };
    return c.body(renderGallery(content, request), 200, GALLERY_PAGE.headers);
  }

  const routes = new Hono<AppEnv>().get('/', serveGallery);
  if (favicon) {
    routes.get('/favicon.ico', (c) => {
      c.set('subject', { kind: 'page', label: 'favicon', metric: 'favicon', format: 'page' });
      return c.body(favicon.bytes, 200, { 'Content-Type': favicon.contentType });
    });
  }
  return routes;
}
