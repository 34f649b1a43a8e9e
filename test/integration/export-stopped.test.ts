import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { run, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { BIN, writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { proxy } from '../support/servers.ts';

const badges = [
  { id: 'withdrawn', query: 'vector(1)' },
  { id: 'kept', query: 'vector(2)' },
];

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

const exportArguments = (out, config) => ['export', '--prune', '--out', out, '--config', writeConfig(config)];
const exportTo = (out, config) => promshield(exportArguments(out, config), { PROMETHEUS_URL: prometheus.url });

test.each(['SIGTERM', 'SIGKILL'])('what an export wrote before a %s is pruned', async (signal) => {
  const out = scratchFolder();
  const { url } = await proxy(prometheus.url, (_request, _response, form) => {
    return form.get('query') === 'vector(2)' && stopped.child.kill(signal);
  });
  const stopped = run(BIN, exportArguments(out, { badges }), { env: { PATH: process.env.PATH, PROMETHEUS_URL: url } });
  await stopped.exited;
  expect(readdirSync(join(out, 'badges'))).toContain('withdrawn.svg');
  expect((await exportTo(out, { badges: badges.slice(1) })).code).toBe(0);
  expect(readdirSync(join(out, 'badges')).join()).not.toContain('withdrawn');
});

test('a config that publishes nothing prunes nothing, and fails', async () => {
  const out = scratchFolder();
  await exportTo(out, { badges });
  expect(await exportTo(out, { metric: badges })).toEqual({
    code: 1,
    output: expect.stringContaining('publishes nothing'),
  });
  expect(existsSync(join(out, 'badges/kept.svg'))).toBe(true);
});
