import { DAY } from '../lib/duration.ts';
import { fromWallClock } from '../lib/time-zone.ts';
import { isNamedBy, type ListedService } from './services/listing.ts';
import { type Span, unite } from './timeline/spans.ts';

export const NOTICE_KINDS = ['info', 'maintenance', 'incident'] as const;
const ANNOUNCED_AHEAD = 7 * DAY;
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(Z|[+-]\d\d:\d\d)?)?$/i;

export interface Notice {
  kind: (typeof NOTICE_KINDS)[number];
  title: string;
  text?: string;
  from?: number;
  until?: number;
  /** Names of services or groups. Without it, the notice is about all. */
  services?: readonly string[];
}

/** Takes RFC 3339, or a date with an optional time in `timeZone`. Gives Unix milliseconds, in whole seconds. */
export function parseTime(text: string, timeZone: string): number | undefined {
  const [, date, hours = '0', minutes = '00', seconds = '00', offset] = TIME.exec(text.trim()) ?? [];
  if (!date) return undefined;
  const written = `${date}T${hours.padStart(2, '0')}:${minutes}:${seconds}`;
  const wallClock = new Date(`${written}Z`);
  // Date would take 30 February as a day in March.
  if (!wallClock.toJSON()?.startsWith(written)) return undefined;
  const time = offset ? Date.parse(written + offset.toUpperCase()) : fromWallClock(timeZone, wallClock.getTime());
  return Number.isNaN(time) ? undefined : time;
}

export function announcedAt({ from = -Infinity }: Notice): number {
  return from - ANNOUNCED_AHEAD;
}

export function isAnnounced(notice: Notice, now: number): boolean {
  return now >= announcedAt(notice);
}

export function isShown(notice: Notice, now: number): boolean {
  return isAnnounced(notice, now) && now < (notice.until ?? Infinity);
}

export function concerns({ services }: Notice, service: ListedService): boolean {
  return services?.some((name) => name === service.group || isNamedBy(service, name)) ?? true;
}

export function maintenanceOf(service: ListedService, notices: readonly Notice[]): Span[] {
  const windows = notices.flatMap((notice) => {
    const { kind, from, until } = notice;
    const applies = kind === 'maintenance' && concerns(notice, service);
    return applies && from !== undefined && until !== undefined ? [{ from, to: until }] : [];
  });
  return unite(windows);
}
