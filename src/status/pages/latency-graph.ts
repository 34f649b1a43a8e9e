import { html } from 'hono/html';
import type { Markup } from '../../drawing/page.ts';
import { roundTo } from '../../lib/numbers.ts';
import { roundLatency } from '../observed-service.ts';
import type { ServiceDetails } from '../report/details.ts';
import { momentText } from '../report/wording.ts';
import { timeAxis } from './axes.ts';

// The drawing is stretched to the page's width and its labels are HTML, so that they stay legible on a phone.
// A graph of the `graphs` feature has a fixed size, and would load d3 for everyone with a status page.

type Hours = ServiceDetails['latency'];

const HEIGHT = 100;

/** A round number, with a round half, that is at least `value`. */
function axisTop(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value || 1));
  const factor = [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8].find((one) => one * power >= value) ?? 10;
  return roundTo(factor * power, 6);
}

/** The runs of hours that have a value, each as SVG points. Every hour spans one unit. */
function runsOf(hours: Hours, top: number): { first: number; points: string[] }[] {
  const runs: { first: number; points: string[] }[] = [];
  hours.forEach(({ milliseconds }, index) => {
    if (milliseconds === undefined) return;
    const y = roundTo(HEIGHT * (1 - milliseconds / top), 1);
    if (hours[index - 1]?.milliseconds === undefined) runs.push({ first: index, points: [`${index},${y}`] });
    runs.at(-1)?.points.push(`${index + 0.5},${y}`);
    if (hours[index + 1]?.milliseconds === undefined) runs.at(-1)?.points.push(`${index + 1},${y}`);
  });
  return runs;
}

export function latencyGraph(hours: Hours, timeZone: string): Markup {
  const values = hours.flatMap(({ milliseconds }) => milliseconds ?? []);
  if (values.length === 0) return html`<p class="empty">No successful check has been timed.</p>`;
  const top = axisTop(1.05 * Math.max(...values));
  const runs = runsOf(hours, top);
  const line = runs.map(({ points }) => `M${points.join(' ')}`).join('');
  const area = runs.map(({ first, points }) => `M${first},${HEIGHT} ${points.join(' ')}V${HEIGHT}z`).join('');
  const columns = hours.map(({ span, milliseconds }) =>
    milliseconds === undefined
      ? html`<i></i>`
      : html`<i title="${momentText(span.from, timeZone)}: ${roundLatency(milliseconds)} ms"></i>`,
  );
  const spans = hours.map(({ span }) => span);
  const summary = `Hourly mean latency, from ${roundLatency(Math.min(...values))} to ${roundLatency(Math.max(...values))} ms`;
  return html`<div class="graph"><p class="scale" aria-hidden="true"><span>${top} ms</span><span>${top / 2} ms</span><span>0</span></p>
<div class="plot" role="img" aria-label="${summary}"><svg viewBox="0 0 ${hours.length} ${HEIGHT}" preserveAspectRatio="none" aria-hidden="true">
<path class="grid" d="M0,0H${hours.length}M0,${HEIGHT / 2}H${hours.length}M0,${HEIGHT}H${hours.length}"/><path class="area" d="${area}"/><path class="line" d="${line}"/></svg>
<div class="columns">${columns}</div></div>${timeAxis(spans, timeZone)}</div>`;
}
