import { PrometheusClient } from '../../../src/prometheus/client.ts';
import { Transport } from '../../../src/prometheus/transport.ts';
import { StatusMonitor } from '../../../src/status/monitor.ts';
import { pageReach } from '../../../src/status/settings.ts';
import { HistoryStore } from '../../../src/status/timeline/store.ts';
import { manualClock } from '../../support/clock.ts';

/** A monitor of one block on a real backend, with no HTTP server or query cache in between. */
export function monitorOn(url, block, startTime) {
  const client = new PrometheusClient(new Transport({ url }, 30_000), () => {});
  const clock = manualClock(startTime);
  const config = { days: 1, timeZone: 'UTC', order: [], notices: [], blocks: [block] };
  const monitor = new StatusMonitor(config, new HistoryStore((_, ask) => ask(client), clock.now), clock);
  const snapshotOf = async (query) => ({ result: await query.run(client, clock.now()), isStale: false });
  return {
    async observeAt(time) {
      await clock.advance(time - clock.now());
      const observation = await monitor.observe(snapshotOf, { reach: pageReach(config), deadline: Infinity });
      if (observation.error) throw observation.error;
      return observation;
    },
  };
}
