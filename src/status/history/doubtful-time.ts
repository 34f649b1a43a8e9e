// Most services pass every check of a day. One cheap query finds where they may not have, so that only those samples are read.
import { HOUR, SECOND } from '../../lib/duration.ts';
import type { ServiceSet } from '../config.ts';
import { type Identity, identify } from '../services/identity.ts';
import { SOURCES } from '../sources.ts';
import { type Samples, UP } from '../timeline/from-samples.ts';
import { ceilTo, floorTo, type Span } from '../timeline/spans.ts';
import type { RunQuery } from './probes.ts';
import { worstStateQuery } from './promql.ts';

/** Each divides an hour. The last suits the shortest `lookback`. */
const WINDOWS = [150 * SECOND, 60 * SECOND, 30 * SECOND];
/** Doubtful time is rounded out to this, so that services can share a query. */
const DOUBT_STEP = 6 * HOUR;
const [EMPTY, ALL_UP, FAULT] = [0, 1, 2];

export interface ServiceDoubts {
  /** One for each of its series. */
  identities: Identity[];
  hasFault: boolean;
  /** Outside of this, `timelineFromSamples` would say up. */
  doubtful?: Span;
}

function markWindows(marks: Uint8Array, { times, values }: Samples, start: number, step: number): void {
  for (let index = 0; index < times.length; index++) {
    const place = ((times[index] as number) - start) / step;
    if (marks[place] !== FAULT) marks[place] = values[index] === UP ? ALL_UP : FAULT;
  }
}

/**
 * Reads each series' worst state in windows of at most half a `lookback`. Where every window has a sample, each sample
 * holds until the next. So there is doubt only from an empty window or a fault on, until `lookback` after it.
 */
export async function findDoubtfulTime(run: RunQuery, set: ServiceSet, { from, to }: Span): Promise<ServiceDoubts[]> {
  const window = WINDOWS.find((length) => 2 * length <= set.lookback) as number;
  const start = from - ceilTo(set.lookback, window) + window;
  const range = { start: start / SECOND, end: to / SECOND, step: window / SECOND };
  const promql = worstStateQuery(set, window);
  const services = new Map<string, { identities: Identity[]; marks: Uint8Array }>();
  await run(promql, (client) =>
    client.rawSamples(promql, range, (series) => {
      const identity = identify(set, series.labels);
      if (!identity) return;
      const service = services.get(identity.key) ?? {
        identities: [],
        marks: new Uint8Array((to - start) / window + 1),
      };
      services.set(identity.key, service);
      service.identities.push(identity);
      markWindows(service.marks, series, range.start, range.step);
    }),
  );
  return [...services.values()].map(({ identities, marks }) => {
    const hasFault = marks.includes(FAULT);
    // Only its counters show whether Gatus went on checking.
    if (SOURCES[set.source].checkCounter) return { identities, hasFault, doubtful: { from, to } };
    if (!hasFault && !marks.includes(EMPTY)) return { identities, hasFault };
    const first = start + window * (marks.findIndex((mark) => mark !== ALL_UP) - 1);
    const last = start + window * marks.findLastIndex((mark) => mark !== ALL_UP) + set.lookback;
    const doubtful = {
      from: from + Math.max(0, floorTo(first - from, DOUBT_STEP)),
      to: Math.min(to, from + ceilTo(last - from, DOUBT_STEP)),
    };
    return { identities, hasFault, doubtful };
  });
}
