import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { DAY } from '../../src/lib/duration.ts';
import { QueryContext } from '../../src/prometheus/query-context.ts';
import { stretchesOf } from '../../src/status/timeline/timeline.ts';
import { LENGTH, podsOf, replica } from '../status/support/model.ts';
import { describeTimelines, END, SCENARIO_HISTORY, START } from '../status/support/timeline-suite.ts';
import { testApp } from '../support/app.ts';
import { proxy } from '../support/servers.ts';

const LOOKBACK = 300;
const SINGLE_SERIES = fc
  .sample(replica, { seed: 7, numRuns: 10 })
  .map((one) => ({ ...one, samples: podsOf('blackbox', { ...one, replacements: [] })[0] }));

let prometheus;
beforeAll(async () => {
  const singles = SINGLE_SERIES.map(({ samples, phase, interval }, index) => {
    const values = new Map(samples);
    const span = { from: START + phase, to: START + LENGTH, step: interval };
    return {
      series: `probe_success{single="${index}",instance="One"}`,
      ...span,
      value: (time) => values.get(time - START),
    };
  });
  prometheus = await startPrometheus({ history: [...SCENARIO_HISTORY, ...singles] });
});

describeTimelines(() => prometheus.url);

/** What happens to one reply: it fails, comes empty, or lacks a stretch of samples, with or without a warning. */
const loss = fc.record({
  kind: fc.constantFrom('none', 'failed', 'empty', 'gap', 'gap', 'gap', 'thinned'),
  start: fc.integer({ min: START, max: END }),
  length: fc.integer({ min: 1, max: LENGTH / 2 }),
  isPartial: fc.boolean(),
});

function damaged(reply, { kind, start, length, isPartial }) {
  const isLost = ([time], index) =>
    kind === 'empty' || (kind === 'gap' && Math.abs(time - start) < length) || (kind === 'thinned' && index % 7 > 0);
  for (const series of reply.data.result) series.values &&= series.values.filter((...sample) => !isLost(...sample));
  if (isPartial) reply.warnings = ['a store is away'];
  return reply;
}

/** What the app would now show as up, in seconds. While nothing can be read, that is nothing. */
async function upStretches({ dependencies, config }) {
  const queries = new QueryContext(dependencies.queryCache, config.cache, true);
  const observation = await dependencies.statusMonitor.observe(queries, { reach: DAY }).catch((error) => {
    expect(error.code).toBe('unavailable');
  });
  const stretches = observation?.services().flatMap((service) => [...stretchesOf(service.timeline())]) ?? [];
  return stretches.filter(({ state }) => state === 'up').map(({ from, to }) => [from / 1000, to / 1000]);
}

test('losing any samples or replies never turns down time into up time beyond lookback', async () => {
  let losses;
  const { url } = await proxy(prometheus.url, async (request, response, form) => {
    losses.push(losses.shift());
    if (losses[0].kind === 'failed') return response.writeHead(503).end();
    const reply = await (await fetch(`${prometheus.url}${request.url}?${form}`)).json();
    return response.end(JSON.stringify(damaged(reply, losses[0])));
  });
  let upSeconds = 0;
  const visits = fc.array(fc.integer({ min: 0, max: LENGTH / 2 }), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.nat(9), fc.array(loss, { minLength: 3 }), visits, async (index, lost, agos) => {
    losses = [...lost];
    const { samples } = SINGLE_SERIES[index];
    const app = await testApp(
      { status: { days: 1, services: [{ source: 'blackbox', match: `{single="${index}"}` }] } },
      url,
    );
    for (const ago of agos.toSorted((left, right) => right - left)) {
      await app.clock.advance((END - ago) * 1000 - app.clock.now());
      for (const [from, to] of await upStretches(app)) {
        upSeconds += to - from;
        // Each second that is called up must be within `lookback` after a sample that really was up.
        let provenUntil = from;
        for (const [offset, code] of samples) {
          if (code === 1 && START + offset <= provenUntil)
            provenUntil = Math.max(provenUntil, START + offset + LOOKBACK);
        }
        expect(provenUntil).toBeGreaterThanOrEqual(to);
      }
    }
  });
  await fc.assert(property, { seed: 11, numRuns: 60 });
  expect(upSeconds).toBeGreaterThan(10 * LENGTH);
});
