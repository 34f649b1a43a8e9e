import { LRUCache } from 'lru-cache';
import { countSteps } from '../limits.ts';

export const TIMESTAMP = 'google.protobuf.Timestamp';
export const DURATION = 'google.protobuf.Duration';

const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
const UNITS: Record<string, bigint> = {
  ns: 1n,
  us: 1000n,
  '\u00b5s': 1000n,
  '\u03bcs': 1000n,
  ms: MILLISECOND,
  s: SECOND,
  m: 60n * SECOND,
  h: 3600n * SECOND,
};
const YEAR_1 = -62_135_596_800n * SECOND;
const YEAR_10000 = 253_402_300_800n * SECOND;
const LONGEST_DURATION = 315_576_000_000n * SECOND;

const DURATION_PART = /(?=\.?\d)(\d*)(?:\.(\d*))?(ns|us|\u00b5s|\u03bcs|ms|s|m|h)/gy;
const RFC_3339 = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)?$/i;
const OFFSET = /^([+-]?)(\d\d?):?([0-5]\d)(?::(\d\d))?$/;

/** Rounds down, also before 1970. BigInt's own division rounds towards zero. */
function divideDown(nanoseconds: bigint, unit: bigint): bigint {
  return nanoseconds / unit - (nanoseconds % unit < 0n ? 1n : 0n);
}

/** ".25" for a quarter of a second, and nothing for none. */
function fractionText(nanoseconds: bigint): string {
  return `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '');
}

function fractionOf(digits: string, unit: bigint): bigint {
  return (BigInt(digits) * unit) / 10n ** BigInt(digits.length);
}

export class Duration {
  constructor(readonly nanoseconds: bigint) {
    if (nanoseconds > LONGEST_DURATION || nanoseconds < -LONGEST_DURATION) throw new Error('the duration is too long');
  }

  /** Reads Go's notation, such as "1h30m" or "-1.5s". */
  static parse(text: string): Duration {
    const unsigned = text.replace(/^[+-]/, '');
    const parts = [...unsigned.matchAll(DURATION_PART)];
    const isWhollyRead = parts.length > 0 && parts.map(([part]) => part).join('') === unsigned;
    if (!isWhollyRead && unsigned !== '0') {
      throw new Error(`${JSON.stringify(text)} is no duration; the units are h, m, s, ms, us and ns`);
    }
    let total = 0n;
    for (const [, whole = '', fraction = '', name = ''] of parts) {
      const unit = UNITS[name] as bigint;
      total += BigInt(whole) * unit + fractionOf(fraction, unit);
    }
    return new Duration(text.startsWith('-') ? -total : total);
  }

  /** How many whole units it holds. */
  in(unit: 'h' | 'm' | 's' | 'ms'): bigint {
    return this.nanoseconds / (UNITS[unit] as bigint);
  }

  toString(): string {
    const sign = this.nanoseconds < 0n ? '-' : '';
    const size = sign ? -this.nanoseconds : this.nanoseconds;
    return `${sign}${size / SECOND}${fractionText(size % SECOND)}s`;
  }
}

/** The seconds east of UTC for an offset such as "-02:30". */
function parseOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes, seconds = 0] = match;
  return (sign === '-' ? -1 : 1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
}

const STEPS_PER_NAMED_ZONE = 50;

// A formatter is slow to make, and holds memory outside the heap.
const zoneFormatters = new LRUCache<string, Intl.DateTimeFormat>({
  max: 8,
  memoMethod: (timeZone) => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
});

function zoneOffset(zone: string, date: Date): number {
  const fixed = zone === 'UTC' ? 0 : parseOffset(zone);
  if (fixed !== undefined) return fixed;
  countSteps(STEPS_PER_NAMED_ZONE);
  const [, offset = ''] = zoneFormatters.memo(zone).format(date).split('GMT');
  return parseOffset(offset) ?? 0;
}

function parseRfc3339([, day, time, fraction = '', zone = 'Z']: RegExpExecArray): bigint | undefined {
  const date = new Date(`${day}T${time}Z`);
  // Date would take February 30 for a day in March.
  if (!date.toJSON()?.startsWith(`${day}T${time}`)) return undefined;
  const offset = zone.toUpperCase() === 'Z' ? 0 : parseOffset(zone);
  if (offset === undefined) return undefined;
  return BigInt(date.getTime() - 1000 * offset) * MILLISECOND + fractionOf(fraction, SECOND);
}

/** For the dates that HTTP and Go print. Without a zone in the text, Date would take the machine's. */
function parseWithZone(text: string): bigint | undefined {
  const zoneAt = text.search(/(GMT|UTC|Z|[+-]\d\d:?\d\d)$/);
  const hasClock = /\d:\d\d/.test(text.slice(0, zoneAt));
  const milliseconds = zoneAt >= 0 && hasClock ? Date.parse(text) : Number.NaN;
  return Number.isNaN(milliseconds) ? undefined : BigInt(milliseconds) * MILLISECOND;
}

export class Timestamp {
  /** Counts from 1970. */
  constructor(readonly nanoseconds: bigint) {
    if (nanoseconds < YEAR_1 || nanoseconds >= YEAR_10000)
      throw new Error('the timestamp is outside the years 1 to 9999');
  }

  static parse(text: string): Timestamp {
    const match = RFC_3339.exec(text);
    const nanoseconds = match ? parseRfc3339(match) : parseWithZone(text);
    if (nanoseconds === undefined) {
      throw new Error(`${JSON.stringify(text)} is no timestamp; write it as 2024-12-31T23:59:00Z`);
    }
    return new Timestamp(nanoseconds);
  }

  get seconds(): bigint {
    return divideDown(this.nanoseconds, SECOND);
  }

  /** A Date whose UTC fields are the clock and calendar in `zone`, which is a name or an offset. */
  clockIn(zone = 'UTC'): Date {
    const date = new Date(Number(divideDown(this.nanoseconds, MILLISECOND)));
    return new Date(date.getTime() + 1000 * zoneOffset(zone, date));
  }

  toString(): string {
    const wholeSeconds = this.clockIn().toISOString().slice(0, 19);
    return `${wholeSeconds}${fractionText(this.nanoseconds - this.seconds * SECOND)}Z`;
  }
}
