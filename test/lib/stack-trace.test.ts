import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, EXAMPLE_CONFIG } from '../../scripts/lib/promshield.ts';
import { mapStackTrace } from '../../src/lib/stack-trace.ts';

test("a crash's stack trace names the line in src", () => {
  const sabotage = 'data:text/javascript,console.log = () => { throw new TypeError("broken") }';
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', sabotage, BIN, 'check', '--config', EXAMPLE_CONFIG],
    { encoding: 'utf8' },
  );
  const line = readFileSync('src/cli/check.ts', 'utf8')
    .split('\n')
    .findIndex((text) => text.includes('console.log'));
  expect(status).toBe(1);
  expect(stderr).toContain(`(src/cli/check.ts:${line + 1}:`);
});

test('a frame without a source map stays as it is', () => {
  const stack = 'Error\n    at f (file:///nowhere/chunk.js:1:2)';
  expect(mapStackTrace(stack)).toBe(stack);
});
