import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getCurrentBackends } from '../../scripts/lib/get-current-backends.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';

const quiet = () => {};

/** A machine with an empty cache, and an `apt-get` that runs this script, or none. */
function machine(aptScript) {
  const variables = { PATH: scratchFolder(), XDG_CACHE_HOME: scratchFolder() };
  if (aptScript) writeFileSync(join(variables.PATH, 'apt-get'), `#!/bin/sh\n${aptScript}\n`, { mode: 0o755 });
  return { variables, cache: join(variables.XDG_CACHE_HOME, 'promshield') };
}

test('without apt, the error says so', () => {
  expect(() => getCurrentBackends(machine().variables, quiet)).toThrow('there is no apt here');
});

test('without a Debian source, the error names the variable to set', () => {
  expect(() => getCurrentBackends(machine('exit 0').variables, quiet)).toThrow('set DEBIAN_MIRROR');
});

test("a failed download gives apt's reason, and leaves nothing behind", () => {
  const { variables, cache } = machine('echo "E: no route" >&2; exit 100');
  expect(() => getCurrentBackends({ ...variables, DEBIAN_MIRROR: 'file:///none' }, quiet)).toThrow('E: no route');
  expect(readdirSync(cache)).toEqual([]);
});

test('a filled cache needs no apt', () => {
  const { variables, cache } = machine();
  mkdirSync(join(cache, 'sid'), { recursive: true });
  expect(getCurrentBackends(variables, quiet).victoriaMetrics).toBe(join(cache, 'sid/victoria-metrics'));
});
