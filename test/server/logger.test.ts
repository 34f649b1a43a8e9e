import { expect, test } from 'vitest';
import { createLogger, throttledWarnings } from '../../src/server/telemetry/logger.ts';

function capture(format) {
  const lines = [];
  return { lines, logger: createLogger({ level: 'info', format }, { write: (line) => lines.push(line) }) };
}

test('text from outside cannot forge a line or move the cursor', () => {
  const { lines, logger } = capture('text');
  logger.warn({ url: '/a\nb' }, 'one\n\u001b[2Jtwo');
  expect(lines[0]).toMatch(/^\S+ WARN {2}one {2}\[2Jtwo url="\/a\\nb"\n$/);
});

test('a warning is repeated once a minute, and a minute has at most 60', () => {
  const { lines, logger } = capture('json');
  let time = 1e6;
  const warnThrottled = throttledWarnings(logger, () => time);
  for (let port = 0; port < 5; port++) warnThrottled('failed', { query: 'a', detail: `port ${port}` });
  expect(lines.length).toBe(1);
  time += 60_000;
  for (let query = 0; query < 100; query++)
    warnThrottled('failed', { query: query === 0 ? 'a' : `q${query}`, detail: 'port 1' });
  expect(lines).toHaveLength(61);
  expect(JSON.parse(lines[1]).query).toBe('a');
});
