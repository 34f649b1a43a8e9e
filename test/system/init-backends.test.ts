import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../../scripts/lib/backends.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { promshield } from '../support/command.ts';
import { composeHost, k3s, kubePrometheusStack } from '../support/setups.ts';

const CLUSTER = { nodes: '2', pods: '3', cpu: '20%', memory: '40%', disk: 'atlas 25%, boreas 90%', network: '500kB/s' };

describe.each(BACKENDS)('init on $name', ({ start }) => {
  test.each([
    ['kube-prometheus-stack', kubePrometheusStack, { ...CLUSTER, flux: 'v2.5.1', power: '200 W', alerts: '1' }],
    ['k3s', k3s, { ...CLUSTER, kubernetes: 'v1.31.4+k3s1', power: '150 W', alerts: '0' }],
    [
      'a Compose host',
      composeHost,
      { cpu: '50%', memory: '75%', disk: 'atlas 25%', network: '200kB/s', power: '95 W' },
    ],
  ])('%s', async (_, history, expected) => {
    const backend = await start({ history: history() });
    const file = join(scratchFolder(), 'config.yaml');
    const { output } = await promshield(['init', '--prometheus', backend.url, '--status', '--config', file]);
    const checked = await promshield(['check', '--strict', '--live', '--config', file]);
    await backend.stop();

    const values = [...output.matchAll(/^\[.*?\] (\w+) +(.*)$/gm)].map(([, name, value]) => [name, value]);
    expect(Object.fromEntries(values)).toMatchObject(expected);
    expect(checked).toEqual({ code: 0, output: expect.stringContaining('0 errors, 0 warnings') });
  });
});
