import { afterAll, beforeAll, describe } from 'vitest';
import { BACKENDS } from '../../scripts/lib/backends.ts';
import { DAY, parseDuration, SECOND } from '../../src/lib/duration.ts';
import { describeEvents, EVENTS_HISTORY } from '../status/support/events-suite.ts';
import { describeFigures } from '../status/support/figures-suite.ts';
import { KNOWN_HISTORY } from '../status/support/known-history.ts';
import { describeTimelines, SCENARIO_HISTORY } from '../status/support/timeline-suite.ts';
import { proxy } from '../support/servers.ts';

/** As Grafana Cloud does, this refuses a query with a range of over 32 days. */
async function limitedProxy(upstream) {
  const server = await proxy(upstream, (_, response) => {
    const { form } = server.requests.pop();
    const ranges = [...form.get('query').matchAll(/\[(\w+)/g)].map(([, length]) => parseDuration(length));
    const span = (form.get('end') - form.get('start')) * SECOND;
    return Math.max(span, ...ranges) > 32 * DAY && response.writeHead(422).end('{"error":"the range is too long"}');
  });
  return server;
}

describe.each(BACKENDS)('$name', ({ start }) => {
  let backend;
  let limited;
  beforeAll(async () => {
    backend = await start({ history: [...KNOWN_HISTORY, ...EVENTS_HISTORY, ...SCENARIO_HISTORY] });
    limited = await limitedProxy(backend.url);
  });
  afterAll(() => backend?.stop());

  describe('behind a proxy that refuses long ranges', () => describeFigures(() => limited.url));
  describeEvents(() => backend.url);
  describeTimelines(() => backend.url);
});
