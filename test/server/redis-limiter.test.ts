import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { RedisLimiter } from '../../src/server/protection/redis-limiter.ts';
import { Metrics } from '../../src/server/telemetry/metrics.ts';
import { listening } from '../support/servers.ts';

test("a rediss:// URL sends the server's name", async () => {
  let onName;
  const name = new Promise((resolve) => {
    onName = resolve;
  });
  const SNICallback = (servername, done) => {
    onName(servername);
    done(new Error('only the name is of interest'));
  };
  const { port } = await listening(createServer({ SNICallback }));
  const limiter = new RedisLimiter(`rediss://localhost:${port}`, 1000, new Metrics(), () => true);
  onTestFinished(() => limiter.close());
  expect(await name).toBe('localhost');
});
