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
