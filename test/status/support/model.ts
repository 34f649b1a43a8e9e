import fc from 'fast-check';

// Random probe histories, and what they mean when worked through second by second. All times are Unix seconds.

const [MINUTE, HOUR] = [60, 3600];
const STATES = ['down', 'up', 'pending', 'maintenance'];
const WORST_FIRST = ['down', 'pending', 'maintenance', 'up'];
const METRICS = { blackbox: 'probe_success', 'uptime-kuma': 'monitor_status', gatus: 'gatus_results_endpoint_success' };
const NAME_LABELS = { blackbox: 'instance', 'uptime-kuma': 'monitor_name', gatus: 'name' };

/** How long each history is. */
export const LENGTH = 12 * HOUR;

// Events gather around whole hours, where pieces meet.
const moment = fc.oneof(
  fc.integer({ min: 0, max: LENGTH }),
  fc.tuple(fc.integer({ min: 7, max: 12 }), fc.integer({ min: -400, max: 200 })).map(([hour, by]) => hour * HOUR + by),
);
const stretch = {
  start: moment,
  length: fc.oneof(fc.integer({ min: 1, max: 3 * MINUTE }), fc.integer({ min: 1, max: 2 * HOUR })),
};
export const replica = fc.record({
  interval: fc.constantFrom(15, 30, 47, 60, 120, 300, 600),
  phase: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 599 })),
  // Replicas with different aliases are joined by `names`.
  alias: fc.constantFrom('a', 'a', 'b'),
  // An undefined code is a gap.
  events: fc.array(fc.record({ ...stretch, code: fc.constantFrom(0, 0, 0, 2, 3, undefined, undefined) }), {
    minLength: 2,
    maxLength: 8,
  }),
  /** The moments at which its pod is replaced. The old one's last scrape fails. */
  replacements: fc.array(moment, { maxLength: 3 }),
});

export const scenario = fc.record({
  source: fc.constantFrom('blackbox', 'blackbox', 'uptime-kuma', 'gatus'),
  downWhen: fc.constantFrom('any', 'any', 'all'),
  lookback: fc.constantFrom(2 * MINUTE, 5 * MINUTE, 5 * MINUTE, 15 * MINUTE, 2 * HOUR),
  replicas: fc.array(replica, { minLength: 1, maxLength: 3 }),
  /** For Gatus: how often it checks, and when it does not. */
  checkInterval: fc.constantFrom(MINUTE, 4 * MINUTE, 20 * MINUTE),
  stalls: fc.array(fc.record(stretch), { minLength: 1, maxLength: 3 }),
  /** Seconds before the end at which somebody looks at the page. */
  visits: fc.array(fc.oneof(fc.integer({ min: 1, max: 10 * MINUTE }), fc.integer({ min: 1, max: 6 * HOUR })), {
    minLength: 1,
    maxLength: 4,
  }),
});

const eventAt = (events, offset) => events.find(({ start, length }) => offset >= start && offset < start + length);

/** The series of one replica, one for each pod, as lists of [offset, code]. */
export function podsOf(source, { interval, phase, events, replacements }) {
  const pods = [[]];
  for (let offset = phase; offset < LENGTH; offset += interval) {
    const { code } = eventAt(events, offset) ?? { code: 1 };
    const isLast = replacements.some((time) => offset <= time && time < offset + interval);
    if (isLast) pods.at(-1).push([offset, 0]);
    else if (code !== undefined) pods.at(-1).push([offset, source !== 'uptime-kuma' && code > 1 ? 0 : code]);
    if (isLast) pods.push([]);
  }
  return pods;
}

function checksUntil({ checkInterval, stalls }, offset) {
  let count = 0;
  for (let time = 0; time <= offset; time += checkInterval) if (!eventAt(stalls, time)) count++;
  return count;
}

/** Gatus's counter is scraped along with its gauge, and here has no gaps that would hide how often it checks. */
function seriesOf(one) {
  return one.replicas.flatMap((written, number) => {
    const events = written.events.filter(({ code }) => one.source !== 'gatus' || code !== undefined);
    return podsOf(one.source, { ...written, events }).map((samples, pod) => ({
      labels: `${NAME_LABELS[one.source]}="${written.alias}",pod="${number}-${pod}"`,
      written,
      samples,
      counts: one.source === 'gatus' ? samples.map(([offset]) => [offset, checksUntil(one, offset)]) : undefined,
    }));
  });
}

export function historyOf(one, index, start) {
  return seriesOf(one).flatMap(({ labels, written, samples, counts }) => {
    const backfilled = (name, pairs) => {
      const values = new Map(pairs);
      const span = { from: start + written.phase, to: start + LENGTH, step: written.interval };
      return { series: name, ...span, value: (time) => values.get(time - start) };
    };
    return [
      backfilled(`${METRICS[one.source]}{scenario="${index}",${labels}}`, samples),
      ...(counts ? [backfilled(`gatus_results_total{scenario="${index}",${labels},success="true"}`, counts)] : []),
    ];
  });
}

/** Whether the counter had stood still at that moment for over `lookback` and three times the median of five intervals. */
function isStalled(counts, offset, lookback) {
  const checks = counts
    .filter(([time, count], at) => time <= offset && count !== counts[at - 1]?.[1])
    .map(([time]) => time);
  const intervals = [1, 2, 3, 4, 5].map((back) => checks.at(-back) - (checks.at(-back - 1) ?? -Infinity) || Infinity);
  return offset - checks.at(-1) > Math.max(lookback, 3 * intervals.sort((left, right) => left - right)[2]);
}

/** The service's state in each second. */
export function modelOf(one) {
  const perSeries = seriesOf(one).map(({ samples, counts }) => {
    const held = new Array(LENGTH).fill(undefined);
    samples.forEach(([offset, code], index) => {
      const gap = offset - (samples[index - 1]?.[0] ?? -Infinity);
      const sample = { offset, state: STATES[code], interval: gap < one.lookback ? gap : undefined };
      const until = Math.min(offset + one.lookback, samples[index + 1]?.[0] ?? LENGTH);
      if (!counts || !isStalled(counts, offset, one.lookback)) held.fill(sample, offset, until);
    });
    return held;
  });
  const preferred = one.downWhen === 'any' ? WORST_FIRST : WORST_FIRST.toReversed();
  return Array.from({ length: LENGTH }, (_, second) => {
    const held = perSeries.map((samples) => samples[second]).filter(Boolean);
    const voters = held.filter(({ offset, interval = Infinity }) => {
      const missedTwoAt = offset + 2 * interval;
      return second < missedTwoAt || !held.some((other) => other.offset + (other.interval ?? 0) >= missedTwoAt);
    });
    return preferred.find((state) => voters.some((voter) => voter.state === state));
  });
}
