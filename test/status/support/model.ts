import fc from 'fast-check';

// Random probe histories, and what they mean when worked through second by second. All times are Unix seconds.

const [MINUTE, HOUR] = [60, 3600];
const STATES = ['down', 'up', 'pending', 'maintenance'];
const WORST_FIRST = ['down', 'pending', 'maintenance', 'up'];
export const METRICS = { blackbox: 'probe_success', 'uptime-kuma': 'monitor_status' };
export const NAME_LABELS = { blackbox: 'instance', 'uptime-kuma': 'monitor_name' };

/** How long each history is. It has a UTC midnight 8 hours from its start. */
export const LENGTH = 12 * HOUR;

// Events gather around the midnight and around whole hours, where pieces meet.
const moment = fc.oneof(
  fc.integer({ min: 0, max: LENGTH }),
  fc.tuple(fc.constantFrom(8, 8, 9, 10, 11), fc.integer({ min: -200, max: 200 })).map(([hour, by]) => hour * HOUR + by),
);
const event = fc.record({
  start: moment,
  length: fc.oneof(fc.integer({ min: 1, max: 3 * MINUTE }), fc.integer({ min: 1, max: 2 * HOUR })),
  code: fc.constantFrom(0, 0, 0, 2, 3, undefined, undefined),
});
const replica = fc.record({
  interval: fc.constantFrom(15, 30, 47, 60, 120, 300, 600),
  phase: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 599 })),
  // Replicas with different aliases are joined by `names`, and not by Prometheus.
  alias: fc.constantFrom('a', 'a', 'b'),
  events: fc.array(event, { minLength: 2, maxLength: 8 }),
});

export const scenario = fc.record({
  source: fc.constantFrom('blackbox', 'blackbox', 'uptime-kuma'),
  downWhen: fc.constantFrom('any', 'any', 'all'),
  lookback: fc.constantFrom(2 * MINUTE, 5 * MINUTE, 5 * MINUTE, 15 * MINUTE),
  replicas: fc.array(replica, { minLength: 1, maxLength: 3 }),
  /** Seconds before the end at which somebody looks at the page. */
  visits: fc.array(fc.oneof(fc.integer({ min: 1, max: 10 * MINUTE }), fc.integer({ min: 1, max: 6 * HOUR })), {
    minLength: 1,
    maxLength: 4,
  }),
});

function sampleAt({ source }, { events }, offset) {
  const found = events.find(({ start, length }) => offset >= start && offset < start + length);
  if (!found) return 1;
  return source === 'blackbox' && found.code > 1 ? 0 : found.code;
}

export function historyOf(one, index, start) {
  return one.replicas.map((series, number) => ({
    series: `${METRICS[one.source]}{scenario="${index}",${NAME_LABELS[one.source]}="${series.alias}",replica="${number}"}`,
    from: start + series.phase,
    to: start + LENGTH,
    step: series.interval,
    value: (time) => sampleAt(one, series, time - start),
  }));
}

/** For each second: the service's state, and whether any of its series changes then. */
export function modelOf(one) {
  const perSeries = one.replicas.map((series) => {
    const states = new Array(LENGTH).fill(undefined);
    for (let offset = series.phase; offset < LENGTH; offset += series.interval) {
      const code = sampleAt(one, series, offset);
      if (code !== undefined) states.fill(STATES[code], offset, offset + one.lookback);
    }
    return states;
  });
  const preferred = one.downWhen === 'any' ? WORST_FIRST : WORST_FIRST.toReversed();
  return Array.from({ length: LENGTH }, (_, second) => ({
    state: preferred.find((state) => perSeries.some((states) => states[second] === state)),
    isChange: perSeries.some((states) => states[second] !== states[second - 1]),
  }));
}
