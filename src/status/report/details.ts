import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import type { Observation, ObservedService } from '../observation.ts';
import { ceilTo, type Span } from '../timeline/spans.ts';
import { totalsOf, uptimeOf } from '../timeline/timeline.ts';
import { type Bar, barOf, shortHistory } from './figures.ts';

const STRIP_STEP = 15 * MINUTE;
const GRAPH_DAYS = 7;

/** What a service's own page has beyond its row in the overview. */
export interface ServiceDetails {
  /** Over 24 hours and, if `days` reaches that far, over 7 days. */
  uptimes: { window: string; percent?: number; span?: string }[];
  strip: { span: Span; bar?: Bar }[];
  /** Hourly means, oldest first. */
  latency: { span: Span; milliseconds?: number }[];
}

function stepsUntil(now: number, length: number, step: number): Span[] {
  const first = ceilTo(now, step) - length;
  return Array.from({ length: length / step }, (_, index) => ({
    from: first + index * step,
    to: first + (index + 1) * step,
  }));
}

export function detailsOf(service: ObservedService, { config, now }: Observation): ServiceDetails {
  const timeline = service.timeline();
  const readSince = service.readSince(now - GRAPH_DAYS * DAY);
  const uptimeOver = (window: string, length: number): ServiceDetails['uptimes'][number] => {
    const span = { from: now - length, to: now };
    if (span.from < readSince) return { window };
    return { window, percent: uptimeOf(totalsOf(timeline, span)), span: shortHistory(timeline, span) };
  };
  return {
    uptimes: [uptimeOver('24 hours', DAY), ...(config.days > 7 ? [uptimeOver('7 days', 7 * DAY)] : [])],
    strip: stepsUntil(now, DAY, STRIP_STEP).map((span) => ({
      span,
      bar: span.from >= readSince ? barOf(timeline, span, now) : undefined,
    })),
    latency: stepsUntil(now, Math.min(config.days, GRAPH_DAYS) * DAY, HOUR).map((span) => ({
      span,
      milliseconds: span.from >= readSince ? service.meanLatency(span) : undefined,
    })),
  };
}
