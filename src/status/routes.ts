import { Hono } from 'hono/tiny';
import * as z from 'zod';
import { parseBadgeFormat } from '../badges/parameters.ts';
import { badgeResponse, formatSubject } from '../badges/respond.ts';
import type { BadgeStyle } from '../badges/style.ts';
import type { BadgeData } from '../badges/value.ts';
import { InvalidParameterError, toAppError } from '../lib/errors.ts';
import { choiceParameter, textParameter } from '../lib/parameters.ts';
import { pathOf } from '../lib/url.ts';
import { type AppContext, type AppEnv, MEDIA, parseQuery } from '../server/context.ts';
import { renderStatusJson, renderStatusText } from './formats.ts';
import { type Fact, queryOverallBadge, queryReport, queryServiceBadge } from './lookup.ts';
import { renderStatusPage, STATUS_PAGE } from './page.ts';
import { type StatusPlan, WINDOW_NAMES } from './plan.ts';
import { unknownReport } from './report.ts';

interface Options {
  status?: StatusPlan;
  badgeStyle: BadgeStyle;
  cache: { maxAge: number };
  favicon?: object;
}

const pageParameters = z.object({ format: choiceParameter(['html', 'json', 'text']).default('html') });
const groupParameters = z.object({ group: textParameter });

function factOf(kind: Fact['kind'], windowName: string | undefined): Fact {
  if (kind === 'health' || kind === 'cert') return { kind };
  const window = WINDOW_NAMES.find((name) => name === windowName);
  if (!window) throw new InvalidParameterError(`window must be one of ${WINDOW_NAMES.join(', ')}`);
  return { kind, window };
}

/** The status page and its badges, if the config has a status block. */
export function statusRoutes({ status: plan, badgeStyle, cache, favicon }: Options): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  if (!plan) return routes;

  async function serveBadge(
    c: AppContext,
    id: string,
    label: string,
    query: () => Promise<BadgeData>,
  ): Promise<Response> {
    const format = parseBadgeFormat(c);
    c.set('subject', { ...formatSubject(format), label, metric: 'status' });
    return badgeResponse(c, { id, data: await query(), style: badgeStyle, maxAge: cache.maxAge }, format);
  }

  const serveFact = (c: AppContext, kind: Fact['kind']): Promise<Response> => {
    const id = c.req.param('id') as string;
    return serveBadge(c, id, id, () =>
      queryServiceBadge(plan, id, factOf(kind, c.req.param('window')), c.get('queries')),
    );
  };

  routes.get('/status', async (c) => {
    const { format } = parseQuery(c, pageParameters);
    c.set('subject', { kind: format === 'html' ? 'page' : 'data', label: 'status', metric: 'status', format: 'page' });
    const queries = c.get('queries');
    if (format === 'json')
      return c.body(renderStatusJson(await queryReport(plan, queries)), 200, { 'Content-Type': MEDIA.json });

    // A person should get a page even while Prometheus is away.
    const report = await queryReport(plan, queries).catch((error) => {
      c.error = error;
      return unknownReport(plan);
    });
    const status = c.error ? toAppError(c.error).status : 200;
    if (format === 'text') return c.body(renderStatusText(report), status, { 'Content-Type': MEDIA.text });
    const root = pathOf(c.req.url).endsWith('/') ? '../' : '';
    return c.body(renderStatusPage(report, favicon && `${root}favicon.ico`), status, STATUS_PAGE.headers);
  });
  routes.get('/status/health', (c) => {
    const { group } = parseQuery(c, groupParameters);
    return serveBadge(c, 'health', group ?? 'status', () => queryOverallBadge(plan, group, c.get('queries')));
  });
  routes.get('/status/:id/health', (c) => serveFact(c, 'health'));
  routes.get('/status/:id/cert', (c) => serveFact(c, 'cert'));
  routes.get('/status/:id/uptime/:window?', (c) => serveFact(c, 'uptime'));
  routes.get('/status/:id/latency/:window?', (c) => serveFact(c, 'latency'));
  routes.get('/status/:id', (c) => c.notFound());
  return routes;
}
