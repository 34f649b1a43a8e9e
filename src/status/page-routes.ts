import { Hono } from 'hono/tiny';
import * as z from 'zod';
import { notFound, unknownImageSubject } from '../badges/not-found.ts';
import { toAppError } from '../lib/errors.ts';
import { pathOf } from '../lib/url.ts';
import { type AppContext, type AppEnv, MEDIA, parseQuery, type Subject } from '../server/context.ts';
import { choiceParameter } from '../server/parameters.ts';
import type { Clients } from '../server/protection/clients.ts';
import { route } from '../server/route.ts';
import { expectGarbage } from '../v8-tuning.ts';
import { pageReach } from './config.ts';
import { type StatusMonitor, stillLoading } from './monitor.ts';
import { Links } from './pages/links.ts';
import { renderOverview } from './pages/overview.ts';
import { type PageContext, STATUS_PAGE } from './pages/parts.ts';
import { renderLoadingPage, renderServicePage } from './pages/service.ts';
import { detailsOf } from './report/details.ts';
import { renderFeed } from './report/feed.ts';
import { renderServiceJson, renderStatusJson } from './report/json.ts';
import { buildReport, type ServiceReport, type StatusReport, unknownReport } from './report/report.ts';
import { renderStatusText } from './report/text.ts';

const ATOM = 'application/atom+xml; charset=utf-8';
const OUTAGES_OF_ONE_SERVICE = 500;
/** In bytes. A year of 200 services takes megabytes to draw, so room is made for it first. */
const GARBAGE_PER_BAR = 20;

export interface PageOptions {
  clients: Clients;
  /** Exported pages link to files. */
  isExport: boolean;
  hasFavicon: boolean;
}

const overviewParameters = z.object({ format: choiceParameter(['html', 'json', 'text', 'atom']).default('html') });
const serviceParameters = z.object({ format: z.string().default('html') });

function pageSubject(c: AppContext, label: string): Subject {
  const isForProgram = overviewParameters.parse(c.req.query()).format !== 'html';
  return { kind: 'page', isForProgram, label, metric: 'status', format: 'page' };
}

/** A path that names no service may be a badge's with a typo, so it is answered as those are. */
function serveNotFound(c: AppContext): never {
  c.set('subject', unknownImageSubject(c));
  return notFound();
}

/** The overview in all its formats, and each service's page. */
export function pageRoutes(monitor: StatusMonitor, { clients, isExport, hasFavicon }: PageOptions): Hono<AppEnv> {
  const { config } = monitor;

  function pageContext(c: AppContext): PageContext {
    const { base, root, isBaseGuessed } = clients.addressOf(c.env?.incoming);
    const depth = pathOf(c.req.url).split('/').length - 2;
    // A file lies one folder deeper than its route. Where the files will be served is not known.
    const links = isExport
      ? new Links('../'.repeat(depth + 1), c.req.query('format') === 'atom' ? '../' : '', true, true)
      : new Links(isBaseGuessed ? '../'.repeat(depth) : root, base, isBaseGuessed, false);
    return { links, faviconUrl: hasFavicon ? links.relative('favicon.ico') : undefined };
  }

  /** A person should get a page even while Prometheus is away. */
  function serveUnknown(c: AppContext, error: unknown, format: 'html' | 'text'): Response {
    c.error = toAppError(error);
    const { status } = toAppError(error);
    const report = unknownReport(config, c.get('queries').cache.clock.now());
    if (format === 'text') return c.body(renderStatusText(report), status, { 'Content-Type': MEDIA.text });
    return c.body(renderOverview(report, pageContext(c)), status, STATUS_PAGE.headers);
  }

  async function queryReport(c: AppContext): Promise<StatusReport> {
    const queries = c.get('queries');
    const observation = await monitor.observe(queries, { reach: pageReach(config) });
    // JSON has the short ids, which may yet change.
    if (queries.isPatient() && !observation.isListWhole) throw observation.error ?? stillLoading();
    expectGarbage(GARBAGE_PER_BAR * config.days * observation.listing.services.length);
    const report = buildReport(observation, observation.services());
    if (report.gap) queries.markIncomplete();
    return report;
  }

  async function serveOverview(c: AppContext): Promise<Response> {
    // Not `parseQuery` for the feed, whose links depend on the address that it was asked for at.
    const { format } =
      c.req.query('format') === 'atom' ? { format: 'atom' as const } : parseQuery(c, overviewParameters);
    if (format === 'json') return c.body(renderStatusJson(await queryReport(c)), 200, { 'Content-Type': MEDIA.json });
    if (format === 'atom')
      return c.body(renderFeed(await queryReport(c), pageContext(c).links), 200, { 'Content-Type': ATOM });

    try {
      const report = await queryReport(c);
      if (format === 'text') return c.body(renderStatusText(report), 200, { 'Content-Type': MEDIA.text });
      return c.body(renderOverview(report, pageContext(c)), 200, STATUS_PAGE.headers);
    } catch (error) {
      return serveUnknown(c, error, format);
    }
  }

  async function answerForService(c: AppContext, id: string, format: 'html' | 'json'): Promise<Response> {
    const queries = c.get('queries');
    const reach = pageReach(config);
    const observation = await monitor.observe(queries, { reach, isEnough: (sofar) => sofar.isUnknownId(id) });
    if (observation.isUnknownId(id)) return serveNotFound(c);
    const service = observation.findService(id);
    if (!service || (format === 'json' && !observation.isListWhole)) {
      if (format === 'json' || !observation.isReading) throw observation.error ?? stillLoading();
      queries.markIncomplete();
      return c.body(
        renderLoadingPage(unknownReport(config, observation.now), pageContext(c)),
        200,
        STATUS_PAGE.headers,
      );
    }
    const report = buildReport(observation, [service], OUTAGES_OF_ONE_SERVICE);
    const own = report.services[0] as ServiceReport;
    const gap = own.hasHistory && !service.error ? undefined : report.gap;
    if (gap || observation.passingError) queries.markIncomplete();
    if (format === 'json') return c.body(renderServiceJson(own, report), 200, { 'Content-Type': MEDIA.json });
    const page = renderServicePage(
      own,
      detailsOf(service, observation, report.halfHours !== undefined),
      { ...report, gap },
      pageContext(c),
    );
    return c.body(page, 200, STATUS_PAGE.headers);
  }

  async function serveService(c: AppContext): Promise<Response> {
    // Not `parseQuery`, because the page's snippets depend on the address that it was asked for at.
    const { format } = serviceParameters.parse(c.req.query());
    if (format !== 'html' && format !== 'json') return serveNotFound(c);
    const id = c.req.param('id') as string;
    try {
      return await answerForService(c, id, format);
    } catch (error) {
      if (format === 'json' || toAppError(error).code === 'not_found') throw error;
      return serveUnknown(c, error, format);
    }
  }

  const overview = route((c) => pageSubject(c, 'status'), serveOverview);
  const service = route((c) => pageSubject(c, c.req.param('id') as string), serveService);
  const routes = new Hono<AppEnv>().get('/status', overview).get('/status/:id', service);
  return config.home ? routes.get('/', overview) : routes;
}
