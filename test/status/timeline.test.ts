import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/lib/duration.ts';
import { roundLatency } from '../../src/status/observed-service.ts';
import { dayAt, lastDays } from '../../src/status/report/calendar.ts';
import { barOf, uptimeOf, uptimeOver } from '../../src/status/report/figures.ts';
import { timelineFromSamples } from '../../src/status/timeline/from-samples.ts';
import { LatencyLog, LatencyMeans } from '../../src/status/timeline/latency.ts';
import { StoredTimeline } from '../../src/status/timeline/stored-timeline.ts';
import {
  ALWAYS_UP,
  clip,
  setState,
  stretchesOf,
  totalsOf,
  WORST_FIRST,
  withMaintenance,
} from '../../src/status/timeline/timeline.ts';

const START = Date.parse('2026-10-22T00:00:00Z');

function timelineOf(...stretches) {
  const timeline = [];
  for (const [from, to, state] of stretches) {
    setState(timeline, from, state);
    setState(timeline, to, undefined);
  }
  return timeline;
}

describe('from samples', () => {
  /** A sample every 15 seconds from `first` on, a digit each. */
  const series = (first, digits) => ({
    times: [...digits].map((_, at) => first + 15 * at),
    values: [...digits].map(Number),
  });

  test.each([
    ['a sample holds until the next', 'any', [series(0, '1001')], 'up 0, down 15, up 45 to 345'],
    ['a replaced pod loses its vote', 'any', [series(0, '110'), series(20, '1111')], 'up 0, down 30, up 60 to 365'],
    ['and cannot hide an outage', 'all', [series(0, '111'), series(20, '0000')], 'up 0, down 60 to 365'],
    ['a rolling update is no outage', 'all', [series(0, '1110'), series(20, '0111')], 'up 0 to 365'],
    ['series that stop together keep their votes', 'any', [series(0, '00'), series(7, '11')], 'down 0, up 315 to 322'],
    ['a lone sample has no interval to miss', 'any', [series(0, '0'), series(0, '1111')], 'down 0, up 300 to 345'],
  ])('%s', (_, downWhen, samples, expected) => {
    const stretches = [...stretchesOf(timelineFromSamples(samples, { lookback: 5 * MINUTE, downWhen }))].reverse();
    const starts = stretches.map(({ state, from }) => `${state} ${from / 1000}`);
    expect(`${starts.join(', ')} to ${stretches.at(-1).to / 1000}`).toBe(expected);
  });
});

describe('days', () => {
  test.each([
    ['Europe/Berlin', '2026-03-29T12:00Z', 23],
    ['Europe/Berlin', '2026-10-25T12:00Z', 25],
    ['America/Santiago', '2026-09-06T12:00Z', 23],
    ['Australia/Lord_Howe', '2026-04-05T01:00Z', 24.5],
    ['UTC', '2026-10-25T12:00Z', 24],
  ])('in %s, the day of %s has %d hours', (zone, time, hours) => {
    const { from, to } = dayAt(zone, Date.parse(time));
    expect((to - from) / HOUR).toBe(hours);
  });

  test('follow one another without a gap, and end with today', () => {
    const zone = fc.constantFrom(
      'Europe/Berlin',
      'America/Santiago',
      'America/Havana',
      'Asia/Kathmandu',
      'Pacific/Kiritimati',
    );
    fc.assert(
      fc.property(zone, fc.integer({ min: START, max: START + 365 * DAY }), (timeZone, now) => {
        const days = lastDays(timeZone, now, 10);
        expect(days.at(-1).date).toBe(new Date(now).toLocaleDateString('sv', { timeZone }));
        expect(days.slice(1).map(({ from }) => from)).toEqual(days.slice(0, -1).map(({ to }) => to));
      }),
    );
  });

  test('an hour down is 96% of a day of 25', () => {
    const day = dayAt('Europe/Berlin', Date.parse('2026-10-25T12:00Z'));
    const timeline = timelineOf([day.from, day.to - HOUR, 'up'], [day.to - HOUR, day.to + HOUR, 'down']);
    expect(barOf(timeline, day, Infinity)).toMatchObject({ uptime: 96, coverage: 100 });
  });
});

test.each([
  [{ up: 99_996, down: 4 }, 99.99],
  [{ up: 365 * DAY, down: 1000 }, 99.99],
  [{ up: 57, down: 43 }, 57],
  [{ up: 3, pending: 1, maintenance: 9 }, 75],
  [{ up: 7 }, 100],
  [{ maintenance: 5 }, undefined],
])('the uptime of %j is %s', (totals, percent) => {
  expect(uptimeOf({ up: 0, down: 0, pending: 0, maintenance: 0, ...totals })).toBe(percent);
});

test.each([
  [27 * DAY, undefined],
  [26.9 * DAY, '26d'],
  [2 * DAY, '2d'],
  [47.9 * HOUR, '47h'],
  [12.5 * MINUTE, '12m'],
])('%d ms of history in 30 days is called %s', (length, text) => {
  const timeline = timelineOf([START - 29 * DAY, START - 29 * DAY + 1, 'up'], [START - length + 1, START, 'up']);
  expect(uptimeOver(timeline, 30 * DAY, START).knownTime).toBe(text);
});

test('maintenance replaces what is known, and invents nothing', () => {
  const timeline = timelineOf([0, 10, 'up'], [10, 20, 'down'], [30, 50, 'up']);
  expect(withMaintenance(timeline, [{ from: 5, to: 40 }])).toEqual(
    timelineOf([0, 5, 'up'], [5, 20, 'maintenance'], [30, 40, 'maintenance'], [40, 50, 'up']),
  );
});

test('folding keeps each day right and the newest part exact, however often and in whatever order pieces come', () => {
  const step = fc.tuple(fc.integer({ min: 1, max: 20 }), fc.constantFrom(...WORST_FIRST, undefined));
  const pieces = [0, 1, 2, 3, 4, 5, 1, 4].map((at) => ({
    from: START + at * 7 * HOUR,
    to: START + (at + 1) * 7 * HOUR,
  }));
  const shuffled = fc.shuffledSubarray(pieces, { minLength: pieces.length });
  fc.assert(
    fc.property(fc.array(step, { minLength: 110, maxLength: 120 }), shuffled, (steps, order) => {
      let time = START;
      const whole = [];
      for (const [minutes, state] of [...steps, [0, undefined]]) {
        setState(whole, time, state);
        time += minutes * MINUTE;
      }
      const stored = new StoredTimeline(15);
      for (const piece of order) stored.put(piece, clip(whole, piece));
      const days = lastDays('Asia/Kathmandu', START + 2 * DAY, 3);
      const newest = { from: stored.foldedUntil, to: time };

      expect(days.map((day) => totalsOf(stored.timeline, day))).toEqual(days.map((day) => totalsOf(whole, day)));
      expect(clip(stored.timeline, newest)).toEqual(clip(whole, newest));
    }),
    { seed: 1 },
  );
});

test('a service that flaps keeps 6,000 changes, and about one for each quarter of an hour before them', () => {
  const stored = new StoredTimeline();
  for (let from = START; from > START - 10 * DAY; from -= DAY) {
    const minutes = Array.from({ length: 1440 }, (_, at) => [
      from + at * MINUTE,
      from + (at + 1) * MINUTE,
      at % 2 ? 'up' : 'down',
    ]);
    stored.put({ from, to: from + DAY }, timelineOf(...minutes));
  }
  expect(stored.timeline.length).toBeLessThan(6000 + 6 * 96);
  expect(uptimeOver(stored.timeline, 10 * DAY, START + DAY)).toEqual({ percent: 50 });
});

describe('latency', () => {
  /** The same latency in each of `count` steps from `from` on. */
  function means(from, step, count, milliseconds) {
    const made = new LatencyMeans(from, step);
    for (let index = 0; index < count; index++) made.add(from + index * step, milliseconds);
    return made;
  }
  const putHours = (log, from, count, milliseconds) =>
    log.put({ hours: means(from, HOUR, count, milliseconds).list(), timeline: ALWAYS_UP });
  const meanOver = (log, length) => {
    const { total, weight } = log.within({ from: START - length, to: START }, START);
    return total / weight;
  };

  test.each([
    [0.4, 0.4],
    [0.44, 0.4],
    [0.04, 0.04],
    [0.97, 1],
    [119.5, 120],
  ])('%d ms is shown as %d', (milliseconds, shown) => {
    expect(roundLatency(milliseconds)).toBe(shown);
  });

  test.each([
    [HOUR, 100],
    [2 * HOUR, 200],
    [2.5 * HOUR, 220],
    [50 * DAY, 300],
  ])('over %d ms it is %d', (length, mean) => {
    const log = new LatencyLog();
    log.put({ minutes: means(START - HOUR, MINUTE, 60, 100), hours: [], timeline: ALWAYS_UP });
    putHours(log, START - HOUR, 1, 100);
    putHours(log, START - 2001 * HOUR, 2000, 300);
    expect(meanOver(log, length)).toBeCloseTo(mean, 0);
  });

  test('what a ring held a month ago does not come back', () => {
    const log = new LatencyLog();
    putHours(log, START - 33 * DAY, 1, 900);
    putHours(log, START - HOUR, 1, 100);
    expect(meanOver(log, 30 * DAY)).toBe(100);
  });

  test('an hour that is read again counts once', () => {
    const log = new LatencyLog();
    for (const milliseconds of [900, 100]) putHours(log, START - HOUR, 1, milliseconds);
    expect([meanOver(log, DAY), meanOver(log, 50 * DAY)]).toEqual([100, 100]);
  });
});
