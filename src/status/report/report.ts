import { DAY, MINUTE } from '../../lib/duration.ts';
import { groupBy } from '../../lib/group-by.ts';
import { pageReach, type StatusConfig } from '../config.ts';
import { concerns, isAnnounced, isRunning, isShown, type Notice, windowsOf } from '../notices.ts';
import type { Observation } from '../observation.ts';
import type { Certificate, ObservedService, ServiceState } from '../observed-service.ts';
import { isNamedBy, type ListedService } from '../services/listing.ts';
import { floorTo, type Span } from '../timeline/spans.ts';
import { extentOf, type State, stateAt, stretchesOf, type Timeline, totalsOf } from '../timeline/timeline.ts';
import { type Day, lastDays } from './calendar.ts';
import { type Bar, barOf, shortBarOf, stepsUntil, uptimeOver } from './figures.ts';
import { type Overall, overallOf } from './overall.ts';

const OUTAGES_PER_SERVICE = 20;
/** With less history than this, daily bars would say next to nothing, and the page shows the last 24 hours. */
const DAILY_BARS_FROM = 2 * DAY;
const FIRST_DAY_STEP = 30 * MINUTE;
/** So far back, windows of maintenance that touch are taken for one. */
const LONGEST_MAINTENANCE = 30 * DAY;

export interface Outage {
  start: number;
  /** Missing while it lasts. */
  end?: number;
  /** What followed it. Missing while it lasts. */
  endedBy?: Exclude<State, 'down'> | 'no data';
  length: number;
  /** It began before the time that the uptime counts, where `start` is cut off. */
  isOlder: boolean;
  /** An earlier outage of its service began in the same minute. */
  sharesMinute: boolean;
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
  /** The time that `uptime` is about, if that is much less than `days`. */
  knownTime?: string;
  latencyMs?: number;
  certificate?: Certificate;
  /** One for each of the report's days, and undefined for one that has not been read. */
  bars: (Bar | undefined)[];
  /** One for each of the report's `halfHours`. */
  halfHourBars?: Bar[];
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
  isRunning: boolean;
  /** The present window or the next, for a notice that repeats. Otherwise its own. */
  window: { from?: number; until?: number };
  /** Whether it is about any of the report's services. */
  isRelevant: boolean;
  /** Its `services` as visitors know them. */
  affected?: string[];
}

/** Everything that the page says, in any of its formats. */
export interface StatusReport extends Overall {
  config: StatusConfig;
  now: number;
  /** When Prometheus last answered. */
  updatedAt?: number;
  days: Day[];
  /** The last 24 hours. It is set while there are under two days of history, and is then drawn in place of `days`. */
  halfHours?: Span[];
  /** Whether history is missing because it is still being read, or because a query failed. */
  gap?: 'loading' | 'failed';
  services: ServiceReport[];
  groups: GroupReport[];
  /** All that have been announced, those that are over included. */
  notices: NoticeReport[];
}

function sinceOf(service: ObservedService, state: ServiceState, timeline: Timeline, now: number): number | undefined {
  const [last] = stretchesOf(timeline);
  if (state === 'no data') return service.outdatedAt ?? last?.to;
  const notice = service.maintenanceIn({ from: now - LONGEST_MAINTENANCE, to: now + 1 }).find(({ to }) => now < to);
  if (state === 'maintenance' && notice) return notice.from;
  return last?.state === state ? last.from : undefined;
}

/** Newest first. An outage that reaches into folded time is left out, since its start is not known. */
function outagesOf(service: ObservedService, timeline: Timeline, window: Span, limit: number): Outage[] {
  // While Prometheus is away, nobody knows whether it lasts.
  const ongoingEnd = service.state === 'down' && !service.isStale ? extentOf(timeline)?.to : undefined;
  const { foldedUntil } = service;
  const outages: Outage[] = [];
  for (const { from, to, state } of stretchesOf(timeline, window)) {
    if (outages.length === limit || to <= foldedUntil) break;
    if (state !== 'down' || from < foldedUntil) continue;
    const later = outages.at(-1);
    if (later) later.sharesMinute = floorTo(later.start, MINUTE) <= from;
    const end = to === ongoingEnd ? undefined : to;
    const endedBy = end === undefined ? undefined : ((stateAt(timeline, end) as Outage['endedBy']) ?? 'no data');
    outages.push({ start: from, end, endedBy, length: to - from, isOlder: from <= window.from, sharesMinute: false });
  }
  return outages;
}

function reportService(
  service: ObservedService,
  { config, now }: Observation,
  { days, halfHours }: Pick<StatusReport, 'days' | 'halfHours'>,
  maxOutages = OUTAGES_PER_SERVICE,
): ServiceReport {
  const { id, permanentId, name, group } = service.listed;
  const window = { from: days[0]?.from ?? now, to: now };
  // Uptime is over `days` times 24 hours, as on its badge, which is a little more than the bars show.
  const uptimeLength = config.days * DAY;
  const wantedSince = Math.min(window.from, now - uptimeLength);
  const readSince = service.readSince(wantedSince);
  const hasHistory = readSince <= wantedSince;
  const timeline = service.timeline();
  const uptime = hasHistory ? uptimeOver(timeline, uptimeLength, now) : {};
  // What was up a minute ago is no longer known to be.
  const state = service.isStale ? 'unknown' : service.state;

  // A stretch that reaches into what is not read yet has no known start.
  const hasKnownStart = (time: number): boolean => hasHistory || time > readSince;
  const since = sinceOf(service, state, timeline, now);
  const counted = { from: wantedSince, to: now };
  const outages = outagesOf(service, timeline, counted, maxOutages + 1).filter(({ start }) => hasKnownStart(start));
  const hasFoldedOutages = (): boolean => totalsOf(timeline, { ...counted, to: service.foldedUntil }).down > 0;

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
    uptime: uptime.percent,
    knownTime: uptime.knownTime,
    latencyMs: service.hasRead(now - DAY) ? service.latencySince(now - DAY) : undefined,
    certificate: service.certificate(),
    bars: days.map((day) => (day.from >= readSince ? barOf(timeline, day, now) : undefined)),
    halfHourBars: halfHours?.map((span) => shortBarOf(timeline, span, now)),
    outages: outages.slice(0, maxOutages),
    hasMoreOutages: outages.length > maxOutages || hasFoldedOutages(),
  };
}

function groupsOf(services: readonly ServiceReport[], observation: Observation): GroupReport[] {
  return [...groupBy(services, ({ group }) => group)].map(([name, members]) => ({
    ...overallOf(members, observation.hasUnreadSet(name)),
    name,
    services: members,
  }));
}

function isFirstDay(services: readonly ObservedService[], { config, now }: Observation): boolean {
  const isNew = (service: ObservedService): boolean =>
    service.hasRead(now - pageReach(config)) && (extentOf(service.timeline())?.from ?? now) > now - DAILY_BARS_FROM;
  return services.length > 0 && services.every(isNew);
}

function gapOf(observation: Observation, services: readonly ServiceReport[]): StatusReport['gap'] {
  const hasAll = observation.isListWhole && services.every(({ hasHistory }) => hasHistory);
  if (!hasAll && observation.isReading && !observation.error) return 'loading';
  return hasAll && !observation.hasUnreadSet() ? undefined : 'failed';
}

/** An id is shown as its service's name. One that names nothing known is shown without its hash. */
function shownName(written: string, listed: readonly ListedService[]): string {
  if (listed.some(({ group }) => group === written)) return written;
  return listed.find((service) => isNamedBy(service, written))?.name ?? written.replace(/-[\da-f]{6}$/, '');
}

function reportNotice(
  notice: Notice,
  now: number,
  own: readonly ListedService[],
  all: readonly ListedService[],
): NoticeReport {
  const [next] = notice.repeat ? windowsOf(notice, { from: now, to: Infinity }) : [];
  return {
    ...notice,
    isShown: isShown(notice, now),
    isRunning: isRunning(notice, now),
    window: next ? { from: next.from, until: next.to } : notice,
    isRelevant: own.some((service) => concerns(notice, service)),
    affected: notice.services && [...new Set(notice.services.map((written) => shownName(written, all)))],
  };
}

/** A report on the given services, which are all of them for the overview and one for its own page. */
export function buildReport(
  observation: Observation,
  observed: readonly ObservedService[],
  maxOutages?: number,
): StatusReport {
  const { config, now, observedSets } = observation;
  const days = lastDays(config.timeZone, now, config.days);
  const halfHours = isFirstDay(observed, observation) ? stepsUntil(now, DAY, FIRST_DAY_STEP) : undefined;
  const services = observed.map((service) => reportService(service, observation, { days, halfHours }, maxOutages));
  const own = observed.map(({ listed }) => listed);
  const notices = config.notices
    .filter((notice) => isAnnounced(notice, now))
    .map((notice) => reportNotice(notice, now, own, observation.listing.services));
  return {
    ...overallOf(
      services,
      observedSets.some(({ isStale, error }) => isStale || error),
    ),
    config,
    now,
    updatedAt: now,
    days,
    halfHours,
    gap: gapOf(observation, services),
    services,
    groups: groupsOf(services, observation),
    notices,
  };
}

/** The last overview of each config, which goes when that does. */
const lastOverviews = new WeakMap<StatusConfig, { basis: unknown[]; report: StatusReport }>();

/** The report on all services. The page, the JSON, the text and the feed share one for as long as nothing has changed. */
export function overviewReport(observation: Observation): StatusReport {
  const { config, basis } = observation;
  const last = lastOverviews.get(config);
  if (last?.basis.every((part, index) => part === basis[index])) return last.report;
  const report = buildReport(observation, observation.services());
  lastOverviews.set(config, { basis, report });
  return report;
}

/** For when Prometheus has given nothing at all. Notices need no Prometheus, and may well say why. */
export function unknownReport(config: StatusConfig, now: number): StatusReport {
  const notices = config.notices
    .filter((notice) => isShown(notice, now))
    .map((notice) => reportNotice(notice, now, [], []));
  return { state: 'unknown', up: 0, down: 0, total: 0, config, now, days: [], services: [], groups: [], notices };
}
