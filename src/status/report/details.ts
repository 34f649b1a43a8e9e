import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import type { Observation } from '../observation.ts';
import type { ObservedService } from '../observed-service.ts';
import type { Span } from '../timeline/spans.ts';
import { type Bar, shortBarOf, stepsUntil, type Uptime, uptimeOver } from './figures.ts';

const STRIP_STEP = 15 * MINUTE;
const GRAPH_DAYS = 7;

/** What a service's own page has beyond its row in the overview. */
export interface ServiceDetails {
  /** Over 24 hours and, if `days` reaches that far, over 7 days. */
  uptimes: (Uptime & { window: string })[];
  strip: { span: Span; bar?: Bar }[];
  /** Hourly means, oldest first. */
  latency: { span: Span; milliseconds?: number }[];
}

export function detailsOf(service: ObservedService, { config, now }: Observation, isFirstDay: boolean): ServiceDetails {
  const timeline = service.timeline();
  const readSince = service.readSince(now - GRAPH_DAYS * DAY);
  const uptime = (window: string, length: number): ServiceDetails['uptimes'][number] =>
    now - length < readSince ? { window } : { window, ...uptimeOver(timeline, length, now) };
  return {
    uptimes: [uptime('24 hours', DAY), ...(config.days > 7 ? [uptime('7 days', 7 * DAY)] : [])],
    strip: stepsUntil(now, DAY, STRIP_STEP).map((span) => ({
      span,
      bar: span.from >= readSince ? shortBarOf(timeline, span, now) : undefined,
    })),
    latency: stepsUntil(now, Math.min(config.days, isFirstDay ? 1 : GRAPH_DAYS) * DAY, HOUR).map((span) => ({
      span,
      milliseconds: span.from >= readSince ? service.meanLatency(span) : undefined,
    })),
  };
}
