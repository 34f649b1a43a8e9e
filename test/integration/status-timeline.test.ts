import { beforeAll } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { describeTimelines, SCENARIO_HISTORY } from '../status/support/timeline-suite.ts';

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus({ history: SCENARIO_HISTORY });
});

describeTimelines(() => prometheus.url);
