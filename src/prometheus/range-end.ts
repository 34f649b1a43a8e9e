// A range's last point can lie up to a step before its end: Thanos and Mimir move a range to multiples of its step, and
// a step may not divide the window. With a week's step of 100 minutes, a service that has died would be drawn as up.
import type { PrometheusClient } from './client.ts';
import type { Labels, Span } from './series.ts';

/** How far from its end, in seconds, a range may stop. */
export const MAX_SHORTFALL = 120;
const END_STEP = 60;

/** Whether a reply whose newest point is at `newest` stops early for any other reason than that its series ended. */
export function stopsEarly({ start, end, step }: Span, newest: number | undefined): boolean {
  if (step <= MAX_SHORTFALL) return false;
  if (newest === undefined) return true;
  const isMoved = Math.abs(newest - start - Math.round((newest - start) / step) * step) > 1;
  return end - newest > MAX_SHORTFALL && (isMoved || (end - start) % step > MAX_SHORTFALL);
}

/** Each series' point at `end`, from a query whose step is too short to be moved far. */
export function readEnd(
  client: PrometheusClient,
  promql: string,
  end: number,
  onPoint: (labels: Labels, time: number, value: number) => void,
): Promise<void> {
  return client.range(promql, { start: end - END_STEP, end, step: END_STEP }, ({ labels, times, values }) => {
    if (times.length > 0) onPoint(labels, times.at(-1) as number, values.at(-1) as number);
  });
}

/** Makes `@ start()` and `@ end()` mean the whole window, for a query that is sent for parts of it. */
export function pinToSpan(promql: string, { start, end }: Span): string {
  const stringOrModifier = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|@\s*(start|end)\s*\(\s*\)/gi;
  return promql.replace(stringOrModifier, (whole, which?: string) =>
    which ? `@ ${which.toLowerCase() === 'start' ? start : end}` : whole,
  );
}
