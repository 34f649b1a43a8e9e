// Each case runs in a mount namespace of its own, on a disk of 256 KiB.
import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { BIN } from '../../scripts/lib/promshield.ts';
import { k3s } from '../support/setups.ts';

let url;
beforeAll(async () => {
  ({ url } = await startPrometheus({ history: k3s() }));
});

function onSmallDisk(script) {
  const start = `mkdir disk && mount -t tmpfs -o size=256k tmpfs disk || exit
    init() { "$0" init "$@" 2>&1 >/dev/null; echo "exit $?"; }
    fill() { cat /dev/zero >disk/filler 2>/dev/null; }`;
  const { stdout, stderr } = spawnSync(
    'unshare',
    ['--map-root-user', '--mount', 'sh', '-c', `${start}\n${script}`, BIN],
    {
      cwd: scratchFolder(),
      env: { PATH: process.env.PATH, PROMETHEUS_URL: url },
      encoding: 'utf8',
    },
  );
  return stdout + stderr;
}

const MOUNT_FILE = 'echo "# mine" >disk/real; touch config.yaml; mount --bind disk/real config.yaml';

test('a full disk is left with no file', () => {
  expect(onSmallDisk('fill; init -c disk/config.yaml; ls -A disk')).toMatch(/the disk is full\nexit 1\nfiller\n$/);
});

test('a full disk keeps the old file', () => {
  const output = onSmallDisk('echo "# mine" >disk/a; fill; init --force -c disk/a; cat disk/a; ls -A disk');
  expect(output).toMatch(/the disk is full\nexit 1\n# mine\na\nfiller\n$/);
});

test('a file that is mounted by itself is overwritten', () => {
  expect(onSmallDisk(`${MOUNT_FILE}; init --force; "$0" check -c disk/real`)).toMatch(
    /^exit 0\n.*0 errors, 0 warnings/s,
  );
});

test('a mounted file that was longer keeps no old line', () => {
  const output = onSmallDisk(
    `${MOUNT_FILE}; yes "# mine" | head -9000 >disk/real; init --force; grep -c mine disk/real`,
  );
  expect(output).toBe('exit 0\n0\n');
});

test('a mounted file on a full disk stays as it was', () => {
  expect(onSmallDisk(`${MOUNT_FILE}; fill; init --force; cat disk/real`)).toMatch(
    /the disk is full\nexit 1\n# mine\n$/,
  );
});
