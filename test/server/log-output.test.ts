import { execFileSync } from 'node:child_process';
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { LogOutput } from '../../src/server/telemetry/log-output.ts';

const lineOf = (index) => `${String(index).padEnd(4999, '.')}\n`;

test('while the reader stalls, lines wait or are dropped and counted, and none is cut', async () => {
  const pipe = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const readEnd = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
  let dropped = 0;
  const output = new LogOutput(openSync(pipe, constants.O_WRONLY | constants.O_NONBLOCK), () => dropped++);
  for (let index = 0; index < 500; index++) output.write(lineOf(index));
  expect(dropped).toBeGreaterThan(100);

  let received = '';
  const reader = new Socket({ fd: readEnd, writable: false }).on('data', (data) => {
    received += data;
  });
  onTestFinished(() => reader.destroy());
  const kept = Array.from({ length: 500 - dropped }, (_, index) => lineOf(index)).join('');
  await waitFor('the waiting lines', () => received.length >= kept.length);
  expect(received).toBe(kept);
});

test('a line that cannot be written is dropped and counted', () => {
  let dropped = 0;
  const output = new LogOutput(openSync('package.json', 'r'), () => dropped++);
  output.write('one\n');
  output.write('two\n');
  expect(dropped).toBe(2);
});
