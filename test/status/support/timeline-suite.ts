import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oneShotQueries } from '../../../src/cli/one-shot.ts';
import { stretchesOf } from '../../../src/status/timeline/timeline.ts';
import { testApp } from '../../support/app.ts';
import { historyOf, LENGTH, modelOf, scenario } from './model.ts';

const [HOUR, DAY] = [3600, 86_400];
// Each history has a UTC midnight 8 hours from its start.
const MIDNIGHT = (Math.floor(Date.now() / 1000 / DAY) - 2) * DAY;
export const START = MIDNIGHT - 8 * HOUR;
export const END = START + LENGTH - 17;

// Backfilling takes seconds, so the scenarios are drawn first and share one server. That leaves no shrinking.
const SCENARIOS = fc.sample(scenario, { seed: 20_270_109, numRuns: Number(process.env.TIMELINE_RUNS ?? 48) });
export const SCENARIO_HISTORY = SCENARIOS.flatMap((one, index) => historyOf(one, index, START));

/** Runs of equal states, newest first, as [from, to, state]. */
function runsOf(states) {
  const runs = [];
  states.forEach((state, second) => {
    if (state && state === states[second - 1]) runs[0][1]++;
    else if (state) runs.unshift([START + second, START + second + 1, state]);
  });
  return runs;
}

/** The app at END, after visits that many seconds earlier. */
async function appAfter(url, index, visits) {
  const { source, downWhen, lookback } = SCENARIOS[index];
  const names = { a: 'Service', b: 'Service' };
  const services = [{ source, match: `{scenario="${index}"}`, names, downWhen, lookback: `${lookback}s` }];
  const app = await testApp({ cache: { ttl: '1s' }, status: { days: 2, services } }, url);
  for (const ago of [...visits.toSorted((left, right) => right - left), 0]) {
    await app.clock.advance((END - ago) * 1000 - app.clock.now());
    await app.get('/status?format=json');
  }
  return app;
}

/** The timeline that the app's answers are made from, as [from, to, state]. */
async function runsServed({ dependencies }) {
  const [service] = (
    await dependencies.statusMonitor.observeFully(oneShotQueries(dependencies), 2 * DAY * 1000)
  ).services();
  return [...stretchesOf(service.timeline())].map(({ from, to, state }) => [from / 1000, to / 1000, state]);
}

function uptimeOf(states) {
  const count = (...wanted) => states.filter((state) => wanted.includes(state)).length;
  return count('up', 'down', 'pending')
    ? Math.floor((10_000 * count('up')) / count('up', 'down', 'pending')) / 100
    : null;
}

/** Compares what is served from a real backend with the brute-force model. `urlOf` gives a server with SCENARIO_HISTORY. */
export function describeTimelines(urlOf) {
  test.each([...SCENARIOS.keys()])('random history %i is served as the model has it, to the second', async (index) => {
    const states = modelOf(SCENARIOS[index]).slice(0, END - START);
    const runs = runsOf(states);
    const iso = (time) => new Date(time * 1000).toISOString();
    const endedBy = (to) =>
      to === END ? null : (['up', 'maintenance'].find((state) => state === states[to - START]) ?? 'no data');
    const outages = runs
      .filter(([, , state]) => state === 'down')
      .map(([from, to]) => ({
        start: iso(from),
        end: to === END ? null : iso(to),
        seconds: to - from,
        endedBy: endedBy(to),
      }));
    const days = [states.slice(0, MIDNIGHT - START), states.slice(MIDNIGHT - START)];

    // Earlier visits cut the history into other pieces.
    for (const visits of [[], SCENARIOS[index].visits]) {
      const app = await appAfter(urlOf(), index, visits);
      expect(await runsServed(app)).toEqual(runs);
      expect(await app.json('/status/service?format=json')).toMatchObject({
        state: states.at(-1) ?? 'no data',
        uptime: uptimeOf(states),
        days: days.map((day) => ({ uptime: uptimeOf(day) })),
        outages,
      });
    }
  });
}
