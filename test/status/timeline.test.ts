import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/lib/duration.ts';
import { barOf, shortHistory } from '../../src/status/report/figures.ts';
import { dayAt, lastDays } from '../../src/status/timeline/calendar.ts';
import { LatencyLog, meanLatency, roundLatency } from '../../src/status/timeline/latency.ts';
import { toArray } from '../../src/status/timeline/sequence.ts';
import { StoredTimeline } from '../../src/status/timeline/stored-timeline.ts';
import { append, clip, noTotals, WORST_FIRST, withMaintenance } from '../../src/status/timeline/stretches.ts';
import { joinTimelines, totalsOf, uptimeOf } from '../../src/status/timeline/timeline.ts';

const START = Date.parse('2026-10-22T00:00:00Z');
const timelineOf = (...stretches) => ({
  folded: [],
  stretches: stretches.map(([from, to, state]) => ({ from, to, state })),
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
  expect(uptimeOf({ ...noTotals(), ...totals })).toBe(percent);
});

test.each([
  [27 * DAY, undefined],
  [26.9 * DAY, '26d'],
  [2 * DAY, '2d'],
  [47.9 * HOUR, '47h'],
  [12.5 * MINUTE, '12m'],
])('%d ms of history in 30 days is called %s', (length, text) => {
  expect(shortHistory(timelineOf([START - length, START, 'up']), { from: START - 30 * DAY, to: START })).toBe(text);
});

test('maintenance replaces what is known, and invents nothing', () => {
  const { stretches } = timelineOf([0, 10, 'up'], [10, 20, 'down'], [30, 50, 'up']);
  expect(toArray(withMaintenance(stretches, [{ from: 5, to: 40 }]))).toEqual(
    timelineOf([0, 5, 'up'], [5, 20, 'maintenance'], [30, 40, 'maintenance'], [40, 50, 'up']).stretches,
  );
});

test.each([
  ['any', timelineOf([0, 10, 'up'], [10, 30, 'down'])],
  ['all', timelineOf([0, 20, 'up'], [20, 30, 'down'])],
])('two blocks are joined moment by moment, with downWhen: %s', (downWhen, expected) => {
  const { stretches } = joinTimelines(timelineOf([0, 20, 'up']), timelineOf([10, 30, 'down']), downWhen);
  expect(toArray(stretches)).toEqual(expected.stretches);
});

describe('folding', () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 300 }), fc.constantFrom(...WORST_FIRST, undefined)), {
    minLength: 40,
    maxLength: 120,
  });
  const rules = { timeZone: 'Europe/Berlin', maintenance: [{ from: START + 20 * HOUR, to: START + 30 * HOUR }] };

  function stretchesOf(lengths) {
    const stretches = [];
    let from = START;
    for (const [minutes, state] of lengths) {
      if (state) append(stretches, { from, to: from + minutes * MINUTE, state });
      from += minutes * MINUTE;
    }
    return stretches;
  }

  test('keeps each day right and the detail bounded, in whatever order the pieces come', () => {
    const pieces = Array.from({ length: 25 }, (_, index) => ({
      from: START + index * DAY,
      to: START + (index + 1) * DAY,
    }));
    fc.assert(
      fc.property(steps, fc.shuffledSubarray(pieces, { minLength: pieces.length }), (lengths, shuffled) => {
        const all = stretchesOf(lengths);
        const stored = new StoredTimeline(15);
        for (const piece of shuffled) stored.add(clip(all, piece), rules);
        const { folded, stretches } = stored.read();
        const kept = { folded, stretches: withMaintenance(stretches, rules.maintenance) };
        const whole = { folded: [], stretches: withMaintenance(all, rules.maintenance) };
        const days = lastDays(rules.timeZone, START + 25 * DAY, 27);

        expect(stretches.length).toBeLessThanOrEqual(15);
        expect(days.map((day) => totalsOf(kept, day))).toEqual(days.map((day) => totalsOf(whole, day)));
      }),
      { numRuns: 100 },
    );
  });

  test('rounds a window that reaches into folded days to whole ones', () => {
    const day = (index) => ({ from: index * DAY, to: (index + 1) * DAY, totals: { ...noTotals(), up: DAY } });
    const timeline = { folded: [day(0), day(1)], stretches: [] };
    expect(totalsOf(timeline, { from: 0.4 * DAY, to: 2 * DAY }).up).toBe(2 * DAY);
    expect(totalsOf(timeline, { from: 0.6 * DAY, to: 2 * DAY }).up).toBe(DAY);
  });
});

describe('latency', () => {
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
    log.add(
      Array.from({ length: 60 }, (_, index) => ({ from: START - HOUR + index * MINUTE, total: 100, count: 1 })),
      MINUTE,
    );
    log.add(
      Array.from({ length: 2000 }, (_, index) => ({ from: START - (index + 2) * HOUR, total: 18_000, count: 60 })),
      HOUR,
    );
    expect(meanLatency([log], { from: START - length, to: START }, START)).toBeCloseTo(mean, 0);
  });

  test('what a ring held a month ago does not come back', () => {
    const log = new LatencyLog();
    log.add([{ from: START - 33 * DAY, total: 900, count: 1 }], HOUR);
    log.add([{ from: START - HOUR, total: 100, count: 1 }], HOUR);
    expect(meanLatency([log], { from: START - 30 * DAY, to: START }, START)).toBe(100);
  });
});
