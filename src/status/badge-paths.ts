// Status badges by their path under /status, for the features that show them elsewhere.
import type { BadgeData } from '../badges/value.ts';
import { AppError } from '../lib/errors.ts';
import { pathSegment } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type Fact, queryOverallBadge, queryServiceBadge, queryServices } from './lookup.ts';
import { type StatusPlan, WINDOW_NAMES } from './plan.ts';

function factOf([kind, windowName, extra]: string[]): Fact | undefined {
  if (kind === 'health' || kind === 'cert') return windowName === undefined ? { kind } : undefined;
  const window = WINDOW_NAMES.find((name) => name === windowName);
  return (kind === 'uptime' || kind === 'latency') && window && extra === undefined ? { kind, window } : undefined;
}

/** Whether `health`, `health?group=G`, `blog/uptime/7d` and the like has the shape of a badge's path. */
export function isStatusBadgePath(_status: StatusPlan, path: string): boolean {
  return /^health(\?group=.+)?$/.test(path) || factOf(path.split('/').slice(1)) !== undefined;
}

/** What the badge at that path says. It waits and fails as the badge's own route does. */
export async function queryStatusBadge(status: StatusPlan, path: string, queries: QueryContext): Promise<BadgeData> {
  const overall = /^health(?:\?group=(.+))?$/.exec(path);
  if (overall) return queryOverallBadge(status, overall[1], queries);
  const [id = '', ...rest] = path.split('/');
  const fact = factOf(rest);
  if (!fact) throw new AppError('not_found');
  return queryServiceBadge(status, id, fact, queries);
}

/** The badges that the gallery offers. Their paths are percent-encoded. */
export async function listStatusBadges(
  status: StatusPlan,
  queries: QueryContext,
): Promise<{ path: string; title: string }[]> {
  const services = await queryServices(status, queries);
  return [
    { path: 'health', title: status.title },
    ...services.map(({ id, name }) => ({ path: `${pathSegment(id)}/health`, title: name })),
  ];
}
