import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { toArray } from '../../../src/status/timeline/sequence.ts';
import { historyOf, LENGTH, modelOf, NAME_LABELS, scenario } from './model.ts';
import { monitorOn } from './monitor.ts';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const START = (Math.floor(Date.now() / 1000 / DAY) - 2) * DAY - 8 * HOUR;
const END = START + LENGTH - 17;

// Backfilling takes seconds, so the scenarios are drawn first and share one server. That leaves no shrinking.
const SCENARIOS = fc.sample(scenario, { seed: 20_270_109, numRuns: Number(process.env.TIMELINE_RUNS ?? 60) });
export const SCENARIO_HISTORY = SCENARIOS.flatMap((one, index) => historyOf(one, index, START));

function blockOf({ source, downWhen, lookback }, index) {
  const names = { a: 'Service', b: 'Service' };
  const selector = `{scenario="${index}"}`;
  return { source, selector, nameLabel: NAME_LABELS[source], names, downWhen, lookback: lookback * 1000 };
}

async function stretchesAfter(url, block, visits) {
  const monitor = monitorOn(url, block, START * 1000);
  for (const ago of visits.toSorted((left, right) => right - left)) await monitor.observeAt((END - ago) * 1000);
  const [service] = (await monitor.observeAt(END * 1000)).services();
  return toArray(service.timeline().stretches);
}

function bySecond(stretches) {
  const states = new Array(END - START).fill(undefined);
  for (const { from, to, state } of stretches) states.fill(state, from / 1000 - START, to / 1000 - START);
  return states;
}

/** Compares timelines from a real backend with the brute-force model. `urlOf` gives a server with SCENARIO_HISTORY. */
export function describeTimelines(urlOf) {
  describe.each(SCENARIOS.map((one, index) => [index, one]))('random history %i', (index, one) => {
    let stretches;
    let states;
    let model;
    beforeAll(async () => {
      stretches = await stretchesAfter(urlOf(), blockOf(one, index), []);
      states = bySecond(stretches);
      model = modelOf(one);
    });
    // What follows the last whole minute is up to 90 seconds long.
    const around = (list, second) => {
      const reach = second < states.length - 90 ? MINUTE : 90;
      return list.slice(Math.max(0, second - reach), second + reach + 1);
    };
    const firstSecondWhere = (isWrong) => states.findIndex(isWrong);

    test('differs from the model only within a minute of a change', () => {
      const isWrong = (state, second) =>
        state !== model[second].state && !around(model, second).some(({ isChange }) => isChange);
      expect(firstSecondWhere(isWrong)).toBe(-1);
    });

    if (one.downWhen === 'any') {
      test('misses no failed check', () => {
        const isMissed = (_, second) => model[second].state === 'down' && !around(states, second).includes('down');
        expect(firstSecondWhere(isMissed)).toBe(-1);
      });
    }

    test('is the same wherever earlier visits have cut the pieces', async () => {
      expect(await stretchesAfter(urlOf(), blockOf(one, index), one.visits)).toEqual(stretches);
    });
  });
}
