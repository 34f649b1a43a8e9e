import { expect, test } from 'vitest';
import { freePort, launch, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { program } from '../support/servers.ts';

test('two replicas hold one limit through Redis, and each its own while Redis is absent, frozen or dead', async () => {
  const port = await freePort();
  const variables = {
    PROMETHEUS_URL: (await startPrometheus()).url,
    RATELIMIT_ENABLE: 'true',
    RATELIMIT_BY_REAL_IP: 'true',
    RATELIMIT_REQUEST_LIMIT: '4',
    RATELIMIT_REDIS_URL: `redis://:hunter2@127.0.0.1:${port}`,
  };
  const config = writeConfig({ metrics: [{ name: 'a', query: 'vector(1)' }] });
  const replicas = [await startPromshield(config, variables), await startPromshield(config, variables)];

  let visitors = 0;
  /** A new visitor's twelve requests, to each replica in turn: how many are served, and how many refused. */
  async function visit() {
    const headers = { 'x-real-ip': `2001:db8:${++visitors}::1` };
    const statuses = [];
    for (let request = 0; request < 12; request++) {
      statuses.push(
        (await fetch(`${replicas[request % 2].url}/a`, { headers, signal: AbortSignal.timeout(4000) })).status,
      );
    }
    return [200, 429].map((wanted) => statuses.filter((status) => status === wanted).length).join();
  }
  const untilShared = () => waitFor('the limit to be shared', async () => (await visit()) === '4,8');

  expect(await visit()).toBe('8,4');
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', 'hunter2', '--save', ''];
  const redis = await launch(program('redis-server'), args, { cwd: scratchFolder() }, ({ output }) =>
    output().includes('Ready to accept'),
  );
  await untilShared();
  redis.child.kill('SIGSTOP');
  expect(await visit()).toBe('8,4');
  redis.child.kill('SIGCONT');
  await untilShared();
  await redis.stop();
  expect(await visit()).toBe('8,4');

  expect(replicas[0].output()).toContain('Redis is away');
  expect(replicas[0].output()).not.toContain('hunter2');
  expect(await replicas[0].stop('SIGTERM')).toBe(0);
});
