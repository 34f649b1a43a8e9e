import { DAY, HOUR, MINUTE, SECOND } from './duration.ts';

export const UTC = 'UTC';

// The first use of Intl takes 2 MiB of heap and maps 7 MiB of locale data, so UTC never touches it.
const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone);
  if (!format) {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    formats.set(timeZone, format);
  }
  return format;
}

/** Whether this is a name from the IANA database, such as Europe/Berlin. */
export function isTimeZone(name: string): boolean {
  if (name === UTC) return true;
  // Only newer versions of Node take an offset such as +01:00, and a config should mean the same on all.
  if (!/^[a-z]/i.test(name)) return false;
  try {
    formatFor(name);
    return true;
  } catch {
    return false;
  }
}

/** The three-letter names that mean what people take them to. */
const SOUND_ABBREVIATIONS = ['UTC', 'UCT', 'GMT', 'CET', 'MET', 'EET', 'WET', 'PRC', 'ROC', 'ROK'];
/** What someone who writes one of the others most likely means. */
const LIKELY_ZONES: Record<string, string[]> = {
  ACT: ['Australia/Sydney', 'America/Rio_Branco'],
  ART: ['America/Argentina/Buenos_Aires'],
  AST: ['America/Halifax', 'Asia/Riyadh'],
  BST: ['Europe/London', 'Asia/Dhaka'],
  CST: ['America/Chicago', 'Asia/Shanghai'],
  ECT: ['America/Guayaquil', 'Europe/Paris'],
  EST: ['America/New_York'],
  IST: ['Europe/Dublin', 'Asia/Jerusalem', 'Asia/Kolkata'],
  MST: ['America/Denver', 'America/Phoenix'],
  NST: ['America/St_Johns'],
  PST: ['America/Los_Angeles', 'Asia/Manila'],
  SST: ['Asia/Singapore', 'Pacific/Pago_Pago'],
};

/** A warning for a valid zone that is an abbreviation, which may mean another place: BST is read as Bangladesh. */
export function timeZoneWarning(name: string): string | undefined {
  const abbreviation = name.toUpperCase();
  if (!/^[A-Z]{3}$/.test(abbreviation) || SOUND_ABBREVIATIONS.includes(abbreviation)) return undefined;
  const used = formatFor(name).resolvedOptions().timeZone;
  const offered = (LIKELY_ZONES[abbreviation] ?? [used]).join(' or ');
  return `timezone ${name} is an abbreviation, and is read as ${used}; write the zone that you mean, such as ${offered}`;
}

/** How far the zone's clocks are ahead of UTC at that moment, in milliseconds. */
export function offsetAt(timeZone: string, unixMs: number): number {
  if (timeZone === UTC) return 0;
  const offset = /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(formatFor(timeZone).format(unixMs));
  if (!offset) return 0;
  const [, sign, hours, minutes, seconds = 0] = offset;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return sign === '-' ? -size : size;
}

/** What the zone's clocks show at that moment, as a number for `Date`'s UTC methods to take apart. */
export function toWallClock(timeZone: string, unixMs: number): number {
  return unixMs + offsetAt(timeZone, unixMs);
}

/**
 * The moment at which the zone's clocks show `wallClock`. A time that occurs twice is taken the first time, and one
 * that is skipped moves forward by the gap.
 */
export function fromWallClock(timeZone: string, wallClock: number): number {
  const withEarlierOffset = wallClock - offsetAt(timeZone, wallClock - DAY);
  if (toWallClock(timeZone, withEarlierOffset) === wallClock) return withEarlierOffset;
  const withLaterOffset = wallClock - offsetAt(timeZone, wallClock + DAY);
  return toWallClock(timeZone, withLaterOffset) === wallClock ? withLaterOffset : withEarlierOffset;
}
