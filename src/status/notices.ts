import { DAY } from '../lib/duration.ts';
import { fromWallClock } from '../lib/time-zone.ts';
import { isNamedBy, type ListedService } from './services/listing.ts';
import { type Span, unite } from './timeline/spans.ts';

export const NOTICE_KINDS = ['info', 'maintenance', 'incident'] as const;
const ANNOUNCED_AHEAD = 7 * DAY;
const TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

export interface Notice {
  kind: (typeof NOTICE_KINDS)[number];
  title: string;
  text?: string;
  from?: number;
  until?: number;
  /** Names of services or groups. Without it, the notice is about all. */
  services?: readonly string[];
}

/**
 * Takes RFC 3339, or a date with an optional time in `timeZone`. Gives Unix milliseconds, in whole seconds. A date alone
 * means the start or the end of that day, as `dateMeans` says.
 */
export function parseTime(text: string, timeZone: string, dateMeans: 'start' | 'end' = 'start'): number | undefined {
  const parts = TIME.exec(text.trim());
  if (!parts) return undefined;
  const [, year, month = '', day = '', hours, minutes = '00', seconds = '00', zulu, offsetHours, offsetMinutes] = parts;
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  // Date would take 30 February as a day in March.
  if (!new Date(`${date}T00:00Z`).toJSON()?.startsWith(date)) return undefined;
  const written = `${date}T${(hours ?? (dateMeans === 'end' ? '24' : '0')).padStart(2, '0')}:${minutes}:${seconds}`;
  const time = Date.parse(written + (offsetHours ? `${offsetHours}:${offsetMinutes ?? '00'}` : 'Z'));
  if (Number.isNaN(time)) return undefined;
  return zulu || offsetHours ? time : fromWallClock(timeZone, time);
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
