import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../../scripts/lib/backends.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { everything } from '../init/support/labs.ts';
import { labsSuite } from '../init/support/labs-suite.ts';
import { machineLabsSuite } from '../init/support/machine-labs.ts';
import { promshield } from '../support/command.ts';
import { composeHost, k3s } from '../support/setups.ts';

describe.each(BACKENDS)('init on $name', ({ start }) => {
  labsSuite(start);
  machineLabsSuite(start);

  test.each([
    ['every exporter', everything, { cpu: '20%', argocd: '2/4' }],
    ['k3s', k3s, { kubernetes: 'v1.31.4+k3s1', nodes: '2', pods: '3', memory: '40%', power: '150 W', alerts: '0' }],
    ['a Compose host', composeHost, { cpu: '50%', disk: 'atlas 25%', network: '200 kB/s', power: '95 W' }],
  ])('the file for %s passes check --strict --live', async (_, history, expected) => {
    const backend = await start({ history: history() });
    const file = join(scratchFolder(), 'config.yaml');
    const { output } = await promshield(['init', '--prometheus', backend.url, '--config', file]);
    const checked = await promshield(['check', '--strict', '--live', '--config', file]);
    await backend.stop();

    const values = [...output.matchAll(/^\[.*?\] (\S+) +(.*?)(?: {2}\(.*)?$/gm)].map(([, name, value]) => [
      name,
      value,
    ]);
    expect(Object.fromEntries(values)).toMatchObject(expected);
    expect(checked).toEqual({ code: 0, output: expect.stringContaining('0 errors, 0 warnings') });
  });
});
