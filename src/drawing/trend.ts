import type { RangeSeconds, Series } from '../prometheus/series.ts';

/** What a sparkline shows: one series, and the times at which it was read. */
export interface Trend {
  series: Series;
  span: RangeSeconds;
}

/** A single point is no trend. */
export function isDrawable(trend: Trend | undefined): trend is Trend {
  return trend !== undefined && trend.series.values.filter(Number.isFinite).length >= 2;
}
