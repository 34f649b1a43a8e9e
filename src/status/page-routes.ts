import { Hono } from 'hono/tiny';
import * as z from 'zod';
import { notFound, unknownImageSubject } from '../badges/badge-route.ts';
import { toAppError } from '../lib/errors.ts';
import { pathSegment } from '../lib/url.ts';
import { type Answer, type AppEnv, answerOf, type RouteContext, type Subject } from '../server/context.ts';
import { drawInTurn } from '../server/drawing-queue.ts';
import { choiceParameter } from '../server/parameters.ts';
import type { Address } from '../server/protection/clients.ts';
import { route } from '../server/route.ts';
import { pageReach } from './config.ts';
import { type StatusMonitor, stillLoading } from './monitor.ts';
import type { Observation } from './observation.ts';
import { Links } from './pages/links.ts';
import { renderOverview } from './pages/overview.ts';
import { type PageContext, STATUS_PAGE } from './pages/parts.ts';
import { renderLoadingPage, renderServicePage } from './pages/service.ts';
import { detailsOf } from './report/details.ts';
import { renderFeed } from './report/feed.ts';
import { renderServiceJson, renderStatusJson } from './report/json.ts';
import { buildReport, overviewReport, type ServiceReport, unknownReport } from './report/report.ts';
import { renderStatusText } from './report/text.ts';

const OUTAGES_OF_ONE_SERVICE = 500;
const OVERVIEW_FORMATS = ['html', 'json', 'text', 'atom'] as const;

interface Options {
  /** Exported pages link to files. */
  isExport: boolean;
  hasFavicon: boolean;
}

/** Each format has only the parts of the site's address that it shows, so that more visitors can share its answer. */
interface AskedPage {
  format: string;
  root?: string;
  address?: Address;
}

interface AskedService extends AskedPage {
  id: string;
}

function pageSubject(label: string, format: string): Subject {
  const isForProgram = format !== 'html' && OVERVIEW_FORMATS.some((one) => one === format);
  return {
    kind: 'page',
    isForProgram,
    isLive: format !== 'atom',
    label,
    metric: 'status',
    format: 'page',
    priority: 'configured',
  };
}

function htmlAnswer(body: string): Answer {
  return { body, headers: STATUS_PAGE.headers };
}

/** A path that names no service may be a badge's with a typo, so it is answered as those are. */
function serviceNotFound({ id, format }: AskedService, context: RouteContext): never {
  context.subject = { ...unknownImageSubject(`/status/${pathSegment(id)}`, format), mayBePage: format === 'html' };
  return notFound();
}

/** The overview in all its formats, and each service's page. */
export function pageRoutes(monitor: StatusMonitor, { isExport, hasFavicon }: Options): Hono<AppEnv> {
  const { config } = monitor;
  const reach = pageReach(config);

  function pageContext({ format, root = '', address = { base: '', isBaseGuessed: true } }: AskedPage): PageContext {
    // A file lies one folder deeper than its route. Where the files will be served is not known.
    const links = isExport
      ? new Links(`../${root}`, format === 'atom' ? '../' : '', true, true)
      : new Links(root, address.base, address.isBaseGuessed, false);
    return { links, faviconUrl: hasFavicon ? links.relative('favicon.ico') : undefined };
  }

  /** A person should get a page even while Prometheus is away. */
  function unknownStatus(thrown: unknown, asked: AskedPage, { queries }: RouteContext): Answer {
    if (asked.format !== 'html' && asked.format !== 'text') throw thrown;
    const report = unknownReport(config, queries.cache.clock.now());
    const answer =
      asked.format === 'text'
        ? answerOf('text', renderStatusText(report))
        : htmlAnswer(renderOverview(report, pageContext(asked)));
    return { ...answer, error: toAppError(thrown) };
  }

  function drawOverview(observation: Observation, asked: AskedPage, { queries }: RouteContext): Answer {
    const report = overviewReport(observation);
    if (report.gap) queries.markIncomplete();
    if (asked.format === 'json') return answerOf('json', renderStatusJson(report));
    if (asked.format === 'atom') return answerOf('atom', renderFeed(report, pageContext(asked).links));
    if (asked.format === 'text') return answerOf('text', renderStatusText(report));
    return htmlAnswer(renderOverview(report, pageContext(asked)));
  }

  async function serveOverview(asked: AskedPage, context: RouteContext): Promise<Answer> {
    const { queries } = context;
    let observation: Observation;
    try {
      observation = await monitor.observe(queries, { reach });
      // JSON has the short ids, which may yet change.
      if (queries.isPatient && !observation.isListWhole) throw observation.error ?? stillLoading();
    } catch (error) {
      return unknownStatus(error, asked, context);
    }
    return drawInTurn(context, () => drawOverview(observation, asked, context));
  }

  function drawService(observation: Observation, asked: AskedService, context: RouteContext): Answer {
    const { id, format } = asked;
    const service = observation.findService(id);
    if (!service || (format === 'json' && !observation.isListWhole)) {
      if (format === 'json' || !observation.isReading) {
        return unknownStatus(observation.error ?? stillLoading(), asked, context);
      }
      context.queries.markIncomplete();
      return htmlAnswer(renderLoadingPage(unknownReport(config, observation.now), pageContext(asked)));
    }
    const report = buildReport(observation, [service], OUTAGES_OF_ONE_SERVICE);
    const own = report.services[0] as ServiceReport;
    const gap = own.hasHistory && !service.error ? undefined : report.gap;
    if (gap || observation.passingError) context.queries.markIncomplete();
    if (format === 'json') return answerOf('json', renderServiceJson(own, report));
    const details = detailsOf(service, observation, report.halfHours !== undefined);
    return htmlAnswer(renderServicePage(own, details, { ...report, gap }, pageContext(asked)));
  }

  async function serveService(asked: AskedService, context: RouteContext): Promise<Answer> {
    const { id, format } = asked;
    if (format !== 'html' && format !== 'json') return serviceNotFound(asked, context);
    let observation: Observation;
    try {
      observation = await monitor.observe(context.queries, { reach, isEnough: (sofar) => sofar.isUnknownId(id) });
    } catch (error) {
      return unknownStatus(error, asked, context);
    }
    if (observation.isUnknownId(id)) return serviceNotFound(asked, context);
    // An id that is not on the list yet may be made up, and must not take the place of a real one in the queue.
    if (!observation.listing.find(id)) context.subject = { ...context.subject, priority: 'custom' };
    return drawInTurn(context, () => drawService(observation, asked, context));
  }

  const overview = route({
    parameters: { format: choiceParameter(OVERVIEW_FORMATS).default('html') },
    read: ({ query: { format }, root, address }): AskedPage => ({
      format,
      root: format === 'html' ? root() : undefined,
      address: format === 'atom' ? address() : undefined,
    }),
    describe: ({ format }) => pageSubject('status', format),
    serve: serveOverview,
  });
  const service = route({
    parameters: { format: z.string().default('html') },
    read({ params, query: { format }, root, address }): AskedService {
      const asked = { id: params.id as string, format };
      return format === 'html' ? { ...asked, root: root(), address: address() } : asked;
    },
    describe: ({ id, format }) => pageSubject(id, format),
    serve: serveService,
  });
  const routes = new Hono<AppEnv>().get('/status', overview).get('/status/:id', service);
  return config.home ? routes.get('/', overview) : routes;
}
