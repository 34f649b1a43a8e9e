import { html } from 'hono/html';
import type { Markup } from '../../drawing/page.ts';
import { DAY, HOUR } from '../../lib/duration.ts';
import { roundTo } from '../../lib/numbers.ts';
import { toWallClock } from '../../lib/time-zone.ts';
import { type Day, lastDays } from '../report/calendar.ts';
import { clockText, dateText } from '../report/wording.ts';
import type { Span } from '../timeline/spans.ts';

const HOURS_APART = 4;
/** Labels keep this far from the ends, in percent, to leave room for "Now". */
const MARGIN = { left: 5, right: 16 };

/** Dates at even distances, for a row of daily bars. */
export function dateAxis(days: readonly Day[]): Markup {
  const shares = days.length >= 20 ? [0, 0.25, 0.5, 0.75] : [0];
  const dates = days.length > 1 ? shares.map((share) => days[Math.floor(share * days.length)]?.date ?? '') : [];
  const labels = [...dates.map(dateText), 'Today'].map((label) => html`<span>${label}</span>`);
  return html`<p class="axis" aria-hidden="true">${labels}</p>`;
}

function ticksOf(steps: readonly Span[], { from, to }: Span, timeZone: string): { time: number; label: string }[] {
  if (to - from > DAY) {
    const days = lastDays(timeZone, to, Math.ceil((to - from) / DAY));
    return days.map((day) => ({ time: day.from, label: dateText(day.date) }));
  }
  return steps
    .filter((step) => toWallClock(timeZone, step.from) % (HOURS_APART * HOUR) < step.to - step.from)
    .map((step) => ({ time: step.from, label: clockText(step.from, timeZone) }));
}

/** Midnights or round hours, for steps that end now. It is SVG because the policy allows no style attributes. */
export function timeAxis(steps: readonly Span[], timeZone: string): Markup {
  const span = { from: steps[0]?.from ?? 0, to: steps.at(-1)?.to ?? 0 };
  const labels = ticksOf(steps, span, timeZone)
    .map(({ time, label }) => ({ label, x: roundTo((100 * (time - span.from)) / (span.to - span.from), 2) }))
    .filter(({ x }) => x >= MARGIN.left && x <= 100 - MARGIN.right)
    .map(({ x, label }) => html`<text x="${x}%" y="13">${label}</text>`);
  return html`<svg class="ticks" aria-hidden="true">${labels}<text class="now" x="100%" y="13">Now</text></svg>`;
}
