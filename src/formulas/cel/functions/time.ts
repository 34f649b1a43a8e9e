import { DURATION, Duration, SECOND, TIMESTAMP, Timestamp } from '../time.ts';
import type { Overloads } from '../values.ts';

function dayOfYear(clock: Date): number {
  const newYear = new Date(clock);
  newYear.setUTCMonth(0, 1);
  return (clock.getTime() - newYear.getTime()) / 86_400_000;
}

/** As CEL defines them: months and days count from 0, except in `getDate`. */
export const CLOCK_FIELDS: Record<string, (clock: Date) => number> = {
  getFullYear: (clock) => clock.getUTCFullYear(),
  getMonth: (clock) => clock.getUTCMonth(),
  getDate: (clock) => clock.getUTCDate(),
  getDayOfMonth: (clock) => clock.getUTCDate() - 1,
  getDayOfWeek: (clock) => clock.getUTCDay(),
  getDayOfYear: dayOfYear,
  getHours: (clock) => clock.getUTCHours(),
  getMinutes: (clock) => clock.getUTCMinutes(),
  getSeconds: (clock) => clock.getUTCSeconds(),
  getMilliseconds: (clock) => clock.getUTCMilliseconds(),
};

export const TIME_FUNCTIONS: Overloads = {
  [`timestamp(string): ${TIMESTAMP}`]: Timestamp.parse,
  [`timestamp(int): ${TIMESTAMP}`]: (seconds: bigint) => new Timestamp(seconds * SECOND),
  [`timestamp(${TIMESTAMP}): ${TIMESTAMP}`]: (timestamp: Timestamp) => timestamp,
  [`duration(string): ${DURATION}`]: Duration.parse,
  [`duration(${DURATION}): ${DURATION}`]: (duration: Duration) => duration,
  [`${DURATION}.getHours(): int`]: (duration: Duration) => duration.in('h'),
  [`${DURATION}.getMinutes(): int`]: (duration: Duration) => duration.in('m'),
  [`${DURATION}.getSeconds(): int`]: (duration: Duration) => duration.in('s'),
  [`${DURATION}.getMilliseconds(): int`]: (duration: Duration) => duration.in('ms'),
};

for (const [name, read] of Object.entries(CLOCK_FIELDS)) {
  const getField = (timestamp: Timestamp, zone?: string): bigint => BigInt(read(timestamp.clockIn(zone)));
  TIME_FUNCTIONS[`${TIMESTAMP}.${name}(): int`] = getField;
  TIME_FUNCTIONS[`${TIMESTAMP}.${name}(string): int`] = getField;
}
