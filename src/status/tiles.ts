// Status badges on a card. Each waits and fails as its own route does.

import { toAppError } from '../lib/errors.ts';
import { percentDecoded } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type BadgeData, type CardItem, failedTile, singleTile } from '../publishing/badges.ts';
import { type Fact, parseWindow, queryOverallBadge, queryServiceBadge } from './badges.ts';
import type { StatusConfig } from './config.ts';
import type { StatusMonitor } from './monitor.ts';
import { servicesItem } from './table.ts';

type QueryBadge = (monitor: StatusMonitor, queries: QueryContext) => Promise<BadgeData>;

const OVERALL = /^\/health(?:\?group=(.+))?$/;
const ALL_SERVICES = /^(?:\?group=(.+))?$/;

function factOf(config: StatusConfig, [kind, windowName, extra]: string[]): Fact | undefined {
  if (kind === 'health' || kind === 'cert') return windowName === undefined ? { kind } : undefined;
  const window = parseWindow(config, windowName);
  return (kind === 'uptime' || kind === 'latency') && window && extra === undefined ? { kind, window } : undefined;
}

/** A group may be written as it is named, such as `R&D`, or as a URL has it, such as `Home%20Lab`. */
function spellingsOf(written: string | undefined): string[] {
  return written === undefined ? [] : [written, new URLSearchParams(`group=${written}`).get('group') ?? written];
}

function groupBadge(group: string | undefined): QueryBadge {
  const [written, decoded] = spellingsOf(group);
  return (monitor, queries) =>
    queryOverallBadge(monitor, written, queries).catch((error) => {
      if (toAppError(error).code !== 'not_found' || !decoded) throw error;
      return queryOverallBadge(monitor, decoded, queries);
    });
}

function badgeAt(config: StatusConfig, path: string): QueryBadge | undefined {
  const overall = OVERALL.exec(path);
  if (overall) return groupBadge(overall[1]);
  const [beforeSlash, id = '', ...rest] = path.split('/').map(percentDecoded);
  const fact = beforeSlash === '' ? factOf(config, rest) : undefined;
  return fact && ((monitor, queries) => queryServiceBadge(monitor, id, fact, queries));
}

/** As `Published.cardItem`. `path` is such as `/blog/uptime/7d`. */
export function statusCardItem(
  config: StatusConfig,
  monitor: StatusMonitor,
  path: string,
  maxAge: number,
): CardItem | string {
  const all = ALL_SERVICES.exec(path);
  if (all) return servicesItem(monitor, spellingsOf(all[1]), maxAge);
  const queryBadge = badgeAt(config, path);
  if (!queryBadge) return 'status items are like status, status/health, status/ID/health and status/ID/uptime/7d';
  return {
    maxAge,
    ownText: '',
    async query(queries) {
      try {
        return singleTile({ data: await queryBadge(monitor, queries), isGraded: true });
      } catch (error) {
        return singleTile(failedTile('status', `status${path}`, error));
      }
    },
  };
}
