// A range's last point can lie up to a step before its end: Thanos and Mimir move a range to multiples of its step, and
// a step may not divide the window. With a week's step of 100 minutes, a service that has died would be drawn as up.
import type { PrometheusClient } from './client.ts';
import type { Labels, RangeSeconds } from './series.ts';

/** A range whose last point is further than this from its end is asked for its end again. */
export const MAX_SHORTFALL_SECONDS = 120;
const END_STEP_SECONDS = 60;

/** Whether a reply stops short of its range's end because of where the steps fall, and not because its series ended. */
export function stopsEarly({ start, end, step }: RangeSeconds, newestTime: number | undefined): boolean {
  if (step <= MAX_SHORTFALL_SECONDS) return false;
  if (newestTime === undefined) return true;
  const isMoved = Math.abs(newestTime - start - Math.round((newestTime - start) / step) * step) > 1;
  return end - newestTime > MAX_SHORTFALL_SECONDS && (isMoved || (end - start) % step > MAX_SHORTFALL_SECONDS);
}

/** Each series' point at `end`, from a query whose step is too short to be moved far. */
export function readEnd(
  client: PrometheusClient,
  promql: string,
  end: number,
  onPoint: (labels: Labels, time: number, value: number) => void,
): Promise<void> {
  return client.rawSamples(
    promql,
    { start: end - END_STEP_SECONDS, end, step: END_STEP_SECONDS },
    ({ labels, times, values }) => {
      if (times.length > 0) onPoint(labels, times.at(-1) as number, values.at(-1) as number);
    },
  );
}

/** Makes `@ start()` and `@ end()` mean the whole window, for a query that is sent for parts of it. */
export function pinToRange(promql: string, { start, end }: Omit<RangeSeconds, 'step'>): string {
  const stringOrModifier = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|@\s*(start|end)\s*\(\s*\)/gi;
  return promql.replace(stringOrModifier, (whole, which?: string) =>
    which ? `@ ${which.toLowerCase() === 'start' ? start : end}` : whole,
  );
}
