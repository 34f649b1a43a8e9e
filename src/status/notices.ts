import { DAY } from '../lib/duration.ts';
import { fromWallClock, toWallClock } from '../lib/time-zone.ts';
import { isNamedBy, type ListedService } from './services/listing.ts';
import { type Span, unite } from './timeline/spans.ts';

export const NOTICE_KINDS = ['info', 'maintenance', 'incident'] as const;
export const REPEATS = ['daily', 'weekly'] as const;
const PERIODS = { daily: DAY, weekly: 7 * DAY };
const ANNOUNCED_AHEAD = 7 * DAY;
const TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

export interface Notice {
  kind: (typeof NOTICE_KINDS)[number];
  title: string;
  text?: string;
  from?: number;
  until?: number;
  /** `from` and `until` are then those of the first time. */
  repeat?: { period: (typeof REPEATS)[number]; timeZone: string };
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
  return isAnnounced(notice, now) && (notice.repeat !== undefined || now < (notice.until ?? Infinity));
}

/** Why the notice cannot repeat, if it cannot. */
export function whyNotRepeated({ kind, from = 0, until = 0, repeat }: Notice): string | undefined {
  if (kind !== 'maintenance' || !repeat) return 'only a notice with "kind: maintenance" can repeat';
  const { period, timeZone } = repeat;
  if (toWallClock(timeZone, until) - toWallClock(timeZone, from) <= PERIODS[period]) return undefined;
  return `from and until are more than a ${period === 'daily' ? 'day' : 'week'} apart; give them the times of the first window`;
}

/** The windows that have been worked out, by their number. Looking up a time zone is slow, and a page needs hundreds. */
const knownWindows = new WeakMap<Notice, Map<number, Span>>();

/** The notice's windows that overlap the span, oldest first. It repeats by the clock on the wall, also when that changes. */
export function* windowsOf(notice: Notice, span: Span): Generator<Span> {
  const { from = -Infinity, until = Infinity, repeat } = notice;
  if (from < span.to && until > span.from) yield { from, to: until };
  if (!repeat) return;
  const period = PERIODS[repeat.period];
  const known = knownWindows.get(notice) ?? new Map<number, Span>();
  knownWindows.set(notice, known);
  const later = (time: number, count: number): number =>
    fromWallClock(repeat.timeZone, toWallClock(repeat.timeZone, time) + count * period);
  for (let count = Math.max(1, Math.floor((span.from - until) / period)); ; count++) {
    const window = known.get(count) ?? { from: later(from, count), to: later(until, count) };
    known.set(count, window);
    if (window.from >= span.to) return;
    // A window can fall into the hour that the clocks skip.
    if (window.to > span.from && window.to > window.from) yield window;
  }
}

export function isRunning(notice: Notice, now: number): boolean {
  return !windowsOf(notice, { from: now, to: now + 1 }).next().done;
}

export function concerns({ services }: Notice, service: ListedService): boolean {
  return services?.some((name) => name === service.group || isNamedBy(service, name)) ?? true;
}

export function maintenanceOf(service: ListedService, notices: readonly Notice[], span: Span): Span[] {
  const own = notices.filter((notice) => notice.kind === 'maintenance' && concerns(notice, service));
  return unite(own.flatMap((notice) => [...windowsOf(notice, span)]));
}
