import { scaleLinear, scaleUtc } from 'd3-scale';
import { textWidth } from '../../drawing/svg-text.ts';
import { DAY, SECOND } from '../../lib/duration.ts';
import { offsetAt } from '../../lib/time-zone.ts';
import type { RangeSeconds } from '../../prometheus/series.ts';
import type { Tick } from './axes.ts';

type Span = Omit<RangeSeconds, 'step'>;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
/** How many moments of a window are looked at for a change of the clocks. */
const OFFSET_SAMPLES = 12;

/** `clock` holds the zone's date and time in its UTC fields. */
function timeText(clock: Date, length: number): string {
  if (clock.getTime() % DAY !== 0) return clock.toISOString().slice(11, clock.getUTCSeconds() === 0 ? 16 : 19);
  const month = MONTHS[clock.getUTCMonth()] as string;
  if (length < 180 * DAY || clock.getUTCDate() !== 1) return `${month} ${clock.getUTCDate()}`;
  return clock.getUTCMonth() === 0 ? String(clock.getUTCFullYear()) : month;
}

/** `New York` for America/New_York. Etc/GMT+5 stays whole, since it is five hours behind GMT. */
export function zoneCaption(timeZone: string): string {
  if (/^Etc\/GMT[+-]/i.test(timeZone)) return timeZone;
  return timeZone.replace(/^.*\//, '').replaceAll('_', ' ');
}

export function timeScale({ start, end }: Span, left: number, right: number): (time: number) => number {
  return scaleLinear([start, end], [left, right]).clamp(true);
}

function offsetsWithin(timeZone: string, start: number, end: number): number[] {
  const step = (end - start) / (OFFSET_SAMPLES - 1);
  const offsets = Array.from({ length: OFFSET_SAMPLES }, (_, index) => offsetAt(timeZone, start + index * step));
  return [...new Set(offsets)];
}

function isApart(tick: Tick, before: Tick | undefined, gap: number): boolean {
  return !before || tick.position - before.position >= (textWidth(tick.text) + textWidth(before.text)) / 2 + gap;
}

/** Times that are round on the zone's clocks, and whose texts keep clear of each other and within `least` and `most`. */
export function timeTicks(
  span: Span,
  timeZone: string,
  toX: (time: number) => number,
  least: number,
  most: number,
): Tick[] {
  const start = span.start * SECOND;
  const end = span.end * SECOND;
  const offsets = offsetsWithin(timeZone, start, end);

  /** Each offset gives the ticks for the time in which it holds, so a skipped hour has none and a repeated one has both. */
  function ticksAtOffset(offset: number, count: number): Tick[] {
    return scaleUtc([start + offset, end + offset], [])
      .ticks(count)
      .filter((clock) => offsetAt(timeZone, clock.getTime() - offset) === offset)
      .map((clock) => ({ position: toX((clock.getTime() - offset) / SECOND), text: timeText(clock, end - start) }));
  }

  function ticksFor(count: number): Tick[] {
    return offsets
      .flatMap((offset) => ticksAtOffset(offset, count))
      .filter(({ position, text }) => position - textWidth(text) / 2 >= least && position + textWidth(text) / 2 <= most)
      .sort((left, right) => left.position - right.position);
  }

  let count = Math.max(2, Math.round(Math.min(24, (most - least) / 45)));
  while (count > 2 && !ticksFor(count).every((tick, index, all) => isApart(tick, all[index - 1], 16))) count--;
  // Steps of two days still crowd where a month ends on its 31st.
  const ticks: Tick[] = [];
  for (const tick of ticksFor(count)) if (isApart(tick, ticks.at(-1), 8)) ticks.push(tick);
  return ticks;
}
