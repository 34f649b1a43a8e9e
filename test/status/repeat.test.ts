// Repeating maintenance against a model that reads the wall clock minute by minute.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../src/lib/duration.ts';
import { maintenanceOf } from '../../src/status/notices.ts';
import { setState, stateAt, withMaintenance } from '../../src/status/timeline/timeline.ts';
import { configOf, diagnosticsOf } from '../support/config.ts';

const STEP = 15 * MINUTE;
const SERVICE = { name: 'Blog', formerIds: [] };
const statusWith = (notice, timezone = 'UTC') => ({
  timezone,
  status: {
    notices: [{ kind: 'maintenance', title: 'Backups', ...notice }],
    services: [{ source: 'up', match: '{job="a"}' }],
  },
});

/** Sixteen days around a change of the clocks, as each quarter of an hour with what the clock on the wall then shows. */
function daysAround(timeZone, date) {
  const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  const first = Date.parse(date) - 9 * DAY;
  const times = Array.from({ length: (16 * DAY) / STEP }, (_, index) => first + index * STEP);
  return { timeZone, moments: times.map((time) => ({ time, wall: Date.parse(`${format.format(time)}Z`) })) };
}
const CHANGES = [
  daysAround('Europe/Berlin', '2026-03-29'),
  daysAround('Europe/Berlin', '2026-10-25'),
  daysAround('America/Santiago', '2026-04-05'),
  daysAround('America/Santiago', '2026-09-06'),
];

/** When the clock first shows this time. If it skips it, that is as long after the jump as the time is. */
function momentOf(wall, moments) {
  const index = moments.findIndex((moment) => moment.wall >= wall);
  if (index < 0) return Infinity;
  const known = moments[index].wall === wall ? moments[index] : moments[index - 1];
  return known.time + (wall - known.wall);
}

test('it keeps its local times across both changes of the clocks, from the first window on', async () => {
  const cases = fc.record({
    change: fc.constantFrom(...CHANGES),
    repeat: fc.constantFrom('daily', 'weekly'),
    // The clocks change in the small hours of the tenth day, which is a week after the third.
    start: fc.oneof(fc.integer({ min: 96, max: 4 * 96 }), fc.integer({ min: 2 * 96 - 8, max: 2 * 96 + 20 })),
    length: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 96 })),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ change: { timeZone, moments }, repeat, start, length }) => {
      const [from, until] = [moments[start].wall, moments[start + length].wall];
      const written = (wall) => new Date(wall).toISOString().slice(0, 16);
      const { status } = await configOf(statusWith({ from: written(from), until: written(until), repeat }, timeZone));
      const span = { from: moments[0].time, to: moments.at(-1).time + STEP };
      const alwaysDown = [];
      setState(alwaysDown, span.from, 'down');
      const timeline = withMaintenance(alwaysDown, maintenanceOf(SERVICE, status.notices, span));

      const period = repeat === 'daily' ? DAY : 7 * DAY;
      const windows = Array.from({ length: 17 }, (_, count) =>
        [from, until].map((wall) => momentOf(wall + count * period, moments)),
      );
      const isPlanned = (time) => windows.some(([begin, end]) => begin <= time && time < end);
      expect(moments.filter(({ time }) => (stateAt(timeline, time) === 'maintenance') !== isPlanned(time))).toEqual([]);
    }),
  );
});

test.each([
  [{ repeat: 'monthly' }, 'must be one of daily, weekly'],
  [{ repeat: { every: 'day' } }, 'must be a single value'],
  [{ repeat: 'daily', until: '2026-01-02 03:01' }, 'more than a day apart'],
  [{ repeat: 'weekly', until: '2026-01-09' }, 'more than a week apart'],
  [{ repeat: 'daily', kind: 'info' }, 'only a notice with "kind: maintenance"'],
])('%j is a warning at repeat, and the notice counts once', async (keys, cause) => {
  const config = statusWith({ from: '2026-01-01 03:00', until: '2026-01-01 04:00', ...keys });
  const [warning, ...others] = await diagnosticsOf(config);
  expect(warning).toContain(cause);
  expect(JSON.stringify(config).slice(Number(/:1:(\d+): warning: repeat is ignored/.exec(warning)[1]) - 10)).toMatch(
    /^.{0,10}"repeat"/,
  );
  expect(others).toEqual([]);
  expect((await configOf(config)).status.notices[0].repeat).toBeUndefined();
});
