import { noData } from '../badges/value.ts';
import { formatDuration, HOUR, parseDuration } from '../lib/duration.ts';
import { AppError, InvalidParameterError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { certificateColor, latencyColor, STATE_COLORS, uptimeColor } from './colors.ts';
import { longestWindow, pageReach, type StatusConfig } from './config.ts';
import { type StatusMonitor, stillLoading } from './monitor.ts';
import type { Observation } from './observation.ts';
import { COUNTED_FOR, type ObservedService } from './observed-service.ts';
import { uptimeOver } from './report/figures.ts';
import { overallOf } from './report/overall.ts';

/** The windows that `export` writes. */
export const USUAL_WINDOWS = ['1h', '24h', '7d', '30d', '90d'];
const LONGEST_WINDOW_TEXT = 16;

interface Window {
  /** As it is written in the URL. */
  name: string;
  length: number;
}

/** What a service's badge is about. */
export type Fact = { kind: 'health' | 'cert' } | { kind: 'uptime' | 'latency'; window: Window };

export function parseWindow(config: StatusConfig, name = ''): Window | undefined {
  const length = (name.length <= LONGEST_WINDOW_TEXT && parseDuration(name)) || 0;
  return length >= HOUR && length <= longestWindow(config) ? { name, length } : undefined;
}

export function requireWindow(config: StatusConfig, name: string | undefined): Window {
  const window = parseWindow(config, name);
  if (window) return window;
  throw new InvalidParameterError(`window must be a duration from 1h to ${formatDuration(longestWindow(config))}`);
}

function labelOf(name: string, fact: Fact): string {
  if ('window' in fact) return `${name} ${fact.kind} ${fact.window.name}`;
  return fact.kind === 'cert' ? `${name} certificate` : name;
}

/** A client that has waited for as long as it could gets an error. An image gets a word, and is asked for again soon. */
function loading(label: string, queries: QueryContext, error: AppError | undefined): BadgeData {
  if (error || queries.isPatient) throw error ?? stillLoading();
  queries.markIncomplete();
  return { label, message: 'loading', color: 'lightgrey', isError: true };
}

/** A last good `up` runs out with time alone, so its badge is made anew for each request. */
function forgetIfStale({ observedSets }: Observation, queries: QueryContext): void {
  if (observedSets.some(({ isStale }) => isStale)) queries.isReusable = false;
}

function isReady(service: ObservedService, fact: Fact, observation: Observation): boolean {
  if ('window' in fact) return service.hasRead(observation.now - fact.window.length);
  if (fact.kind === 'health') return true;
  if (service.awaitsCertificateHistory) return false;
  // An expired certificate may be known only from an earlier day.
  return service.certificate() !== undefined || observation.isIdSettled(service.listed);
}

function factData(service: ObservedService, fact: Fact, { now, config }: Observation): BadgeData {
  const { name } = service.listed;
  if ('window' in fact) {
    const { percent, knownTime } = uptimeOver(service.timeline(), fact.window.length, now);
    const label = `${name} ${fact.kind} ${knownTime ?? fact.window.name}`;
    const result = fact.kind === 'uptime' ? percent : service.latencySince(now - fact.window.length);
    if (result === undefined) return noData(label);
    return fact.kind === 'uptime'
      ? { label, message: `${result}%`, color: uptimeColor(result, config.thresholds), result }
      : { label, message: `${result}ms`, color: latencyColor(result, config.thresholds), result };
  }
  const label = labelOf(name, fact);
  if (fact.kind === 'health') {
    const { state } = service;
    return state === 'no data' || state === 'unknown'
      ? noData(label)
      : { label, message: state, color: STATE_COLORS[state] };
  }
  const certificate = service.certificate();
  if (!certificate) return noData(label);
  const message = certificate.isExpired ? 'expired' : `${certificate.days}d`;
  return { label, message, color: certificateColor(certificate, config.thresholds), result: certificate.days };
}

export async function queryServiceBadge(
  monitor: StatusMonitor,
  id: string,
  fact: Fact,
  queries: QueryContext,
): Promise<BadgeData> {
  const observation = await monitor.observe(queries, {
    reach(sofar) {
      if ('window' in fact) return fact.window.length;
      return fact.kind === 'cert' && sofar.findService(id)?.awaitsCertificateHistory ? pageReach(monitor.config) : 0;
    },
    isEnough(sofar) {
      const service = sofar.findService(id);
      return service ? isReady(service, fact, sofar) : sofar.isUnknownId(id);
    },
  });
  if (observation.isUnknownId(id)) throw new AppError('not_found');
  const service = observation.findService(id);
  if (!service) return loading(labelOf(id, fact), queries, observation.isReading ? undefined : observation.error);
  if (service.error) throw service.error;
  if (!isReady(service, fact, observation))
    return loading(labelOf(service.listed.name, fact), queries, service.historyError);
  if (observation.passingError) queries.markIncomplete();
  forgetIfStale(observation, queries);
  return factData(service, fact, observation);
}

/** Whether it is known which of the silent services are retired. */
function canCount(services: readonly ObservedService[], observation: Observation): boolean {
  const isClear = (service: ObservedService): boolean =>
    service.state !== 'no data' || service.hasRead(observation.now - COUNTED_FOR.down);
  return observation.isListWhole && services.every(isClear);
}

export async function queryOverallBadge(
  monitor: StatusMonitor,
  group: string | undefined,
  queries: QueryContext,
): Promise<BadgeData> {
  const observation = await monitor.observe(queries, {
    reach: (sofar) => (sofar.services().some(({ state }) => state === 'no data') ? COUNTED_FOR.down : 0),
    isEnough: (sofar) => canCount(sofar.services(), sofar),
  });
  const name = group === undefined ? undefined : observation.listing.findGroup(group);
  const label = name ?? group ?? monitor.config.title;
  const services = observation.services().filter(({ listed }) => group === undefined || listed.group === name);
  if (!canCount(services, observation))
    return loading(label, queries, observation.isReading ? undefined : observation.error);
  if (group !== undefined && name === undefined) throw observation.passingError ?? new AppError('not_found');

  const { state, up, total } = overallOf(services, observation.hasUnreadSet(name));
  if (services.length > 0 && services.every(({ error }) => error)) throw observation.error;
  if (observation.passingError || observation.hasUnreadSet(name)) queries.markIncomplete();
  forgetIfStale(observation, queries);
  if (state === 'no data') return noData(label);
  return { label, message: state === 'degraded' ? `degraded ${up}/${total}` : state, color: STATE_COLORS[state] };
}
