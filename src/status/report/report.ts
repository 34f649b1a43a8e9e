import { DAY } from '../../lib/duration.ts';
import { concerns, isAnnounced, isShown, type Notice } from '../notices.ts';
import type { Certificate, Observation, ObservedService, ServiceState } from '../observation.ts';
import { isNamedBy } from '../services/listing.ts';
import type { StatusConfig } from '../settings.ts';
import { type Day, lastDays } from '../timeline/calendar.ts';
import { lastOf } from '../timeline/sequence.ts';
import { outagesOf, type Timeline, totalsOf, uptimeOf } from '../timeline/timeline.ts';
import { type Bar, barOf, shortHistory } from './figures.ts';
import { type Overall, overallOf } from './overall.ts';

const OUTAGES_PER_SERVICE = 20;

export interface Outage {
  start: number;
  /** Missing while it lasts. */
  end?: number;
  length: number;
  /** It began before the first day, where `start` is cut off. */
  isOlder: boolean;
}

export interface ServiceReport {
  id: string;
  permanentId: string;
  name: string;
  group: string;
  link?: string;
  state: ServiceState;
  isRetired: boolean;
  /** When the state began. `isOlder` is as for an outage. */
  since?: { time: number; isOlder: boolean };
  /** Every day has been read. */
  hasHistory: boolean;
  uptime?: number;
  /** What `uptime` is about, if that is much less than all days. */
  uptimeSpan?: string;
  latencyMs?: number;
  certificate?: Certificate;
  /** One for each of the report's days, and undefined for one that has not been read. */
  bars: (Bar | undefined)[];
  /** Newest first. */
  outages: Outage[];
  /** There are outages that the list leaves out. */
  hasMoreOutages: boolean;
}

export interface GroupReport extends Overall {
  name: string;
  services: ServiceReport[];
}

export interface NoticeReport extends Notice {
  isShown: boolean;
  /** The permanent ids of the services that it is about. */
  serviceIds: string[];
}

/** Everything that the page says, in any of its formats. */
export interface StatusReport extends Overall {
  config: StatusConfig;
  now: number;
  /** When Prometheus last answered. */
  updatedAt?: number;
  days: Day[];
  /** Whether history is missing because it is still being read, or because a query failed. */
  gap?: 'loading' | 'failed';
  services: ServiceReport[];
  groups: GroupReport[];
  /** All that have been announced, those that are over included. */
  notices: NoticeReport[];
}

function sinceOf(
  service: ObservedService,
  state: ServiceState,
  { stretches }: Timeline,
  now: number,
): number | undefined {
  const last = lastOf(stretches);
  if (state === 'no data') return last?.to;
  const notice = service.maintenance.find(({ from, to }) => from <= now && now < to);
  if (state === 'maintenance' && notice) return notice.from;
  return last?.state === state ? last.from : undefined;
}

function reportService(
  service: ObservedService,
  { config, now }: Observation,
  days: readonly Day[],
  maxOutages = OUTAGES_PER_SERVICE,
): ServiceReport {
  const { id, permanentId, name, group } = service.listed;
  const window = { from: days[0]?.from ?? now, to: now };
  const readSince = service.readSince(window.from);
  const hasHistory = readSince <= window.from;
  const timeline = service.timeline();
  // What was up a minute ago is no longer known to be.
  const state = service.isStale ? 'unknown' : service.state;

  // A stretch that reaches into what is not read yet has no known start.
  const hasKnownStart = (time: number): boolean => hasHistory || time > readSince;
  const since = sinceOf(service, state, timeline, now);
  const lastEnd = service.state === 'down' ? lastOf(timeline.stretches)?.to : undefined;
  const outages = outagesOf(timeline, window, maxOutages + 1)
    .filter(({ from }) => hasKnownStart(from))
    .map(({ from, to }) => ({
      start: from,
      end: to === lastEnd ? undefined : to,
      length: to - from,
      isOlder: from <= window.from,
    }));
  const hasFoldedOutages = timeline.folded.some(({ to, totals }) => to > window.from && totals.down > 0);

  return {
    id,
    permanentId,
    name,
    group,
    link: [...config.links].find(([written]) => isNamedBy(service.listed, written))?.[1],
    state,
    isRetired: !service.isStale && service.isRetired,
    since:
      since !== undefined && hasKnownStart(since)
        ? { time: Math.max(since, window.from), isOlder: since <= window.from }
        : undefined,
    hasHistory,
    uptime: hasHistory ? uptimeOf(totalsOf(timeline, window)) : undefined,
    uptimeSpan: hasHistory ? shortHistory(timeline, window) : undefined,
    latencyMs: service.hasRead(now - DAY) ? service.latencySince(now - DAY) : undefined,
    certificate: service.certificate(),
    bars: days.map((day) => (day.from >= readSince ? barOf(timeline, day, now) : undefined)),
    outages: outages.slice(0, maxOutages),
    hasMoreOutages: outages.length > maxOutages || hasFoldedOutages,
  };
}

function groupsOf(services: readonly ServiceReport[]): GroupReport[] {
  const names = new Set(services.map(({ group }) => group));
  return [...names].map((name) => {
    const members = services.filter(({ group }) => group === name);
    return { ...overallOf(members), name, services: members };
  });
}

function gapOf(observation: Observation, services: readonly ServiceReport[]): StatusReport['gap'] {
  const hasAll = observation.isListWhole && services.every(({ hasHistory }) => hasHistory);
  if (!hasAll && observation.isReading && !observation.error) return 'loading';
  return hasAll && !observation.blocks.some(({ error }) => error) ? undefined : 'failed';
}

/** A report on the given services, which are all of them for the overview and one for its own page. */
export function buildReport(
  observation: Observation,
  observed: readonly ObservedService[],
  maxOutages?: number,
): StatusReport {
  const { config, now, blocks } = observation;
  const days = lastDays(config.timeZone, now, config.days);
  const services = observed.map((service) => reportService(service, observation, days, maxOutages));
  const notices = config.notices
    .filter((notice) => isAnnounced(notice, now))
    .map((notice) => ({
      ...notice,
      isShown: isShown(notice, now),
      serviceIds: observed.filter(({ listed }) => concerns(notice, listed)).map(({ listed }) => listed.permanentId),
    }));
  return {
    ...overallOf(services),
    ...(blocks.every(({ isStale, error }) => isStale || error) && { state: 'unknown' }),
    config,
    now,
    updatedAt: now,
    days,
    gap: gapOf(observation, services),
    services,
    groups: groupsOf(services),
    notices,
  };
}

/** For when Prometheus has given nothing at all. Notices need no Prometheus, and may well say why. */
export function unknownReport(config: StatusConfig, now: number): StatusReport {
  const notices = config.notices
    .filter((notice) => isShown(notice, now))
    .map((notice) => ({ ...notice, isShown: true, serviceIds: [] }));
  return { state: 'unknown', up: 0, down: 0, total: 0, config, now, days: [], services: [], groups: [], notices };
}
