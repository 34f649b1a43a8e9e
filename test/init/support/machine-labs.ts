// Labs, and the table of machines that init must give for each.
import { beforeAll, expect, test } from 'vitest';
import { discoverMachines } from '../../../src/init/discover.ts';
import { gauge } from '../../support/setups.ts';
import { proxmox } from './labs.ts';
import { at, host, kubeNode, labAt, oneAfterAnother, without } from './parts.ts';

const dmi = (name, labels) => gauge('node_dmi_info', { ...at(name), product_serial: 'SERIAL', ...labels });
const ADDRESS = { job: 'node', instance: '192.0.2.1:9100' };

/** For some columns, each row's text. A column that is left out is undefined. */
const LABS = [
  [
    'a cluster with a NAS beside it',
    [...host('k1'), ...kubeNode('k1'), ...host('nas', { size: 8, available: 2, modes: { user: 0.5, idle: 0.5 } })],
    { memory: 'k1 32 GiB, nas 8 GiB', cpu: 'k1 10%, nas 50%', used: 'k1 50%, nas 75%', cores: 'k1 1, nas 1' },
  ],
  [
    'a hypervisor with a guest, and a container that sees its hardware',
    [
      ...host('pve', { boot: 1e9, size: 64 }),
      dmi('pve', { system_vendor: 'Dell', product_name: 'R240' }),
      ...host('vm', { size: 4, available: 1 }),
      dmi('vm', { system_vendor: 'QEMU', product_name: 'Standard PC' }),
      ...host('ct', { boot: 1e9, size: 2, available: 1 }),
      dmi('ct', { system_vendor: 'Dell', product_name: 'R240' }),
    ],
    { memory: 'ct 2 GiB, pve 64 GiB, vm 4 GiB', model: 'pve R240, vm Standard PC' },
  ],
  [
    'one machine scraped twice',
    [...host('a'), ...host('a', { target: { ...ADDRESS, job: 'again' } })],
    { memory: 'a 32 GiB', cores: 'a 1', cpu: 'a 10%' },
  ],
  ['a Raspberry Pi alone', host('pi'), { memory: 'pi 32 GiB', model: undefined, os: undefined }],
  [
    'a board whose maker left its name blank, beside a Raspberry Pi',
    [...host('pi'), ...host('pc'), dmi('pc', { product_name: 'To Be Filled By O.E.M.', board_name: 'B450M' })],
    { model: 'pc B450M', cores: 'pc 1, pi 1' },
  ],
  [
    'two machines of one host name',
    [...host('pi', { target: ADDRESS, boot: 1e9, size: 4, available: 1 }), ...host('pi', { size: 8, available: 1 })],
    { memory: 'pi 4 GiB, pi 2 8 GiB' },
  ],
  [
    'no host names',
    without(/uname/, [...host('a'), ...host('b', { target: ADDRESS, size: 16 })]),
    { memory: 'a 32 GiB, machine 16 GiB' },
  ],
  [
    'Proxmox alone, through two exporters',
    ['a', 'b'].flatMap((instance) => [
      ...proxmox(instance, { a: [0.1, 12, 16, 64] }, { 'qemu/100': 1, 'qemu/101': 0 }),
      gauge('pve_guest_info', { instance, id: 'qemu/100', name: 'web' }),
    ]),
    { cores: 'a 12, web 2', cpu: 'a 10%, web 90%', used: 'a 25%, web 100%', model: undefined },
  ],
  [
    'Proxmox, with node_exporter on its node',
    [...host('a'), ...proxmox('a', { a: [0.1, 12, 16, 64] }, { 'lxc/200': 1 })],
    { memory: 'a 32 GiB, lxc/200 1 GiB' },
  ],
];

/** Tests every lab on the backend that `start` runs. */
export function machineLabsSuite(start) {
  let backend;
  beforeAll(async () => {
    backend = await start({ history: oneAfterAnother(LABS.map(([, history]) => history)) });
    return () => backend.stop();
  });

  test.each(LABS.map(([name, , expected], index) => [name, expected, index]))(
    'the table of %s',
    async (_, expected, index) => {
      const columns = await discoverMachines(labAt(backend.url, index));
      const textOf = (name) =>
        columns
          .find(({ recipe }) => recipe.name === `machine-${name}`)
          ?.previews.map(({ member, message }) => `${member} ${message}`)
          .join(', ');
      expect(Object.fromEntries(Object.keys(expected).map((name) => [name, textOf(name)]))).toEqual(expected);
      expect(JSON.stringify(columns.map(({ previews }) => previews))).not.toMatch(/SERIAL|192\.0|9100/);
    },
  );
}
