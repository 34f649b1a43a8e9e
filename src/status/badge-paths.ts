// Status badges by their path under /status, for the features that show them elsewhere.
import type { BadgeData } from '../badges/value.ts';
import { AppError } from '../lib/errors.ts';
import { pathSegment } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type Fact, parseWindow, queryOverallBadge, queryServiceBadge } from './badges.ts';
import { observe } from './lookup.ts';
import type { StatusConfig } from './settings.ts';

const OVERALL = /^health(?:\?group=(.+))?$/;

function factOf(status: StatusConfig, [kind, windowName, extra]: string[]): Fact | undefined {
  if (kind === 'health' || kind === 'cert') return windowName === undefined ? { kind } : undefined;
  const window = parseWindow(status, windowName);
  return (kind === 'uptime' || kind === 'latency') && window && extra === undefined ? { kind, window } : undefined;
}

/** Whether `health`, `health?group=G`, `blog/uptime/7d` and the like has the shape of a badge's path. */
export function isStatusBadgePath(status: StatusConfig, path: string): boolean {
  return OVERALL.test(path) || factOf(status, path.split('/').slice(1)) !== undefined;
}

/** What the badge at that path says. It waits and fails as the badge's own route does. */
export async function queryStatusBadge(status: StatusConfig, path: string, queries: QueryContext): Promise<BadgeData> {
  const overall = OVERALL.exec(path);
  if (overall) return queryOverallBadge(status, overall[1], queries);
  const [id = '', ...rest] = path.split('/');
  const fact = factOf(status, rest);
  if (!fact) throw new AppError('not_found');
  return queryServiceBadge(status, id, fact, queries);
}

/** The badges that the gallery offers. Their paths are percent-encoded. */
export async function listStatusBadges(
  status: StatusConfig,
  queries: QueryContext,
): Promise<{ path: string; title: string }[]> {
  const observation = await observe(status, queries, { reach: 0, isEnough: ({ isListWhole }) => isListWhole });
  if (!observation.isListWhole || observation.passingError) queries.markIncomplete();
  // This window is read for the status page anyway.
  const window = status.days >= 30 ? '30d' : status.days >= 7 ? '7d' : '24h';
  const badges = observation.listing.services.flatMap(({ permanentId, name }) => [
    { path: `${pathSegment(permanentId)}/health`, title: name },
    { path: `${pathSegment(permanentId)}/uptime/${window}`, title: `${name} uptime` },
  ]);
  return [{ path: 'health', title: status.title }, ...badges];
}
