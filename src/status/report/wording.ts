import { DAY, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { plural } from '../../lib/text.ts';
import { toWallClock } from '../../lib/time-zone.ts';
import type { Span } from '../timeline/spans.ts';
import type { NoticeReport, Outage, ServiceReport, StatusReport } from './report.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const NAMED_IN_HEADLINE = 3;

export const UNAVAILABLE = 'Prometheus is unavailable, so nothing can be said about right now.';

/** "18 Dec", for an ISO date. */
export function dateText(date: string): string {
  return `${Number(date.slice(8, 10))} ${MONTHS[Number(date.slice(5, 7)) - 1]}`;
}

function wallClock(time: number, timeZone: string): string {
  return new Date(toWallClock(timeZone, time)).toISOString();
}

/** "14:02" */
export function clockText(time: number, timeZone: string): string {
  return wallClock(time, timeZone).slice(11, 16);
}

/** "14:00 to 14:30" */
export function spanText({ from, to }: Span, timeZone: string): string {
  return `${clockText(from, timeZone)} to ${clockText(to, timeZone)}`;
}

/** "18 Dec, 14:02" */
export function momentText(time: number, timeZone: string): string {
  return `${dateText(wallClock(time, timeZone))}, ${clockText(time, timeZone)}`;
}

/** "2026-12-18 14:02:09 UTC" */
export function timestampText(time: number, timeZone: string): string {
  return `${wallClock(time, timeZone).slice(0, 19).replace('T', ' ')} ${timeZone}`;
}

/** "15 s", "47 min", "3 h 10 min" or "2 d 4 h". */
export function lengthText(length: number): string {
  if (length < MINUTE) return `${Math.max(1, Math.round(length / SECOND))} s`;
  const rounded = Math.round(length / MINUTE) * MINUTE;
  const days = Math.floor(rounded / DAY);
  const hours = Math.floor((rounded % DAY) / HOUR);
  const minutes = days > 0 ? 0 : (rounded % HOUR) / MINUTE;
  return [days && `${days} d`, hours && `${hours} h`, minutes && `${minutes} min`].filter(Boolean).join(' ');
}

export function startText({ start, isOlder }: Outage, timeZone: string): string {
  return `${isOlder ? 'before ' : ''}${momentText(start, timeZone)}`;
}

export function outageLengthText({ length, isOlder, endedBy = 'up' }: Outage): string {
  const atLeast = endedBy === 'up' ? '' : 'at least ';
  return `${isOlder ? 'over ' : atLeast}${lengthText(length)}`;
}

/** "18 Dec, 14:02, 47 min" */
export function outageText(outage: Outage, timeZone: string): string {
  return `${startText(outage, timeZone)}, ${outageLengthText(outage)}`;
}

/** What a service's row of bars comes to. */
export function barsText({ uptime, halfHourBars, bars }: ServiceReport): string {
  const badCount = (halfHourBars ?? bars).filter((bar) => (bar?.uptime ?? 100) < 100).length;
  if (badCount === 0) return uptime === undefined ? 'no data' : 'no downtime';
  return halfHourBars ? `downtime in ${plural(badCount, 'half hour')}` : `downtime on ${plural(badCount, 'day')}`;
}

export function noOutageText({ config, halfHours, services }: StatusReport): string {
  const none = halfHours
    ? 'No outage has been recorded so far.'
    : `No outage was recorded in the last ${plural(config.days, 'day')}.`;
  return services.some(({ uptime = 100 }) => uptime < 100)
    ? `${none} Checks that were pending lower the uptime.`
    : none;
}

/** "since 18 Dec, 14:02 (47 min)", or nothing where that is not known. */
export function sinceText({ since }: ServiceReport, { config, now }: StatusReport): string {
  if (!since) return '';
  if (since.isOlder) return `since before ${dateText(wallClock(since.time, config.timeZone))}`;
  return `since ${momentText(since.time, config.timeZone)} (${lengthText(now - since.time)})`;
}

export function sinceSentence(service: ServiceReport, report: StatusReport): string {
  return sinceText(service, report).replace(/^since(.*)/, 'Since$1.');
}

function windowText({ from, until }: NoticeReport['window'], timeZone: string): string {
  const isMidnight = (time: number): boolean => toWallClock(timeZone, time) % DAY === 0;
  const dayOf = (time: number): string => dateText(wallClock(time, timeZone));
  if (until === undefined)
    return from === undefined ? '' : `From ${isMidnight(from) ? dayOf(from) : momentText(from, timeZone)}`;
  if (from === undefined)
    return `Until ${isMidnight(until) ? `the end of ${dayOf(until - 1)}` : momentText(until, timeZone)}`;
  const isOneDay = until - from < 2 * DAY && dayOf(from) === dayOf(until - 1);
  if (isMidnight(from) && isMidnight(until)) return isOneDay ? dayOf(from) : `${dayOf(from)} to ${dayOf(until - 1)}`;
  return `${momentText(from, timeZone)} to ${(isOneDay ? clockText : momentText)(until, timeZone)}`;
}

/** "27 Dec, 03:00 to 04:00, and then daily" */
export function periodText({ window, repeat }: Pick<NoticeReport, 'window' | 'repeat'>, timeZone: string): string {
  return windowText(window, timeZone) + (repeat ? `, and then ${repeat.period}` : '');
}

/** The titles of the incidents that are open among these notices. It is empty if there is none. */
export function incidentText(notices: readonly NoticeReport[]): string {
  const open = notices.filter(({ kind, isRunning }) => kind === 'incident' && isRunning);
  return open.length > 0
    ? `${open.length > 1 ? 'Incidents' : 'Incident'}: ${open.map(({ title }) => title).join('; ')}`
    : '';
}

/** Its name, with the group where another service has the same one. */
export function fullName({ name, group }: ServiceReport, { services }: StatusReport): string {
  const isAmbiguous = group !== '' && services.some((other) => other.name === name && other.group !== group);
  return isAmbiguous ? `${name} (${group})` : name;
}

function subject(services: readonly ServiceReport[], report: StatusReport): string {
  const named = services.length > NAMED_IN_HEADLINE ? services.slice(0, NAMED_IN_HEADLINE - 1) : services;
  const names = named.map((service) => fullName(service, report));
  if (named.length < services.length) names.push(`${services.length - named.length} more`);
  return names.length === 1 ? `${names[0]} is` : `${names.slice(0, -1).join(', ')} and ${names.at(-1)} are`;
}

/** The services that keep the whole from being up: those that are down, or else pending, or else silent. */
export function culpritsOf({ services }: StatusReport): ServiceReport[] {
  const having = (...states: string[]): ServiceReport[] =>
    services.filter(({ state, isRetired }) => states.includes(state) && !isRetired);
  return [having('down'), having('pending'), having('no data', 'unknown')].find(({ length }) => length > 0) ?? [];
}

export function headlineOf(report: StatusReport): string {
  const { state, down, services } = report;
  if (state === 'unknown') return 'Current status unknown';
  if (state === 'no data') return 'No data';
  if (state === 'maintenance') return 'Under maintenance';
  if (state === 'up') {
    const resting = services.some((service) => service.state === 'maintenance');
    return resting ? 'All services are up or in maintenance' : 'All services are up';
  }
  if (down === services.length && down > NAMED_IN_HEADLINE) return 'All services are down';
  const culprits = culpritsOf(report);
  const worst = culprits[0]?.state;
  return `${subject(culprits, report)} ${worst === 'down' || worst === 'pending' ? worst : 'not reporting'}`;
}

export function summaryOf({ state, up, total, services }: StatusReport): string {
  if (state === 'unknown' && up === 0) return UNAVAILABLE;
  if (state === 'unknown')
    return `${plural(up, 'service is', 'services are')} up, but others cannot be checked right now.`;
  if (state === 'no data') return 'Prometheus has no recent checks for these services.';
  const resting = services.filter((service) => service.state === 'maintenance').length;
  if (resting === services.length) return 'Every service is in maintenance.';
  const silent = services.filter((service) => service.state === 'no data' || service.state === 'unknown').length;
  const others = [resting && `${resting} in maintenance`, silent && `${silent} not reporting`].filter(Boolean);
  return `${up} of ${plural(total, 'service')} up${others.length > 0 ? `, and ${others.join(' and ')}` : ''}.`;
}
