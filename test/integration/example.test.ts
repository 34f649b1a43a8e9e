import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startStack } from '../../scripts/demo/stack.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { EXAMPLE_CONFIG } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { said } from '../support/xml.ts';

let stack;
let connected;
beforeAll(async () => {
  stack = await startStack();
  connected = { PROMETHEUS_URL: stack.prometheus.url };
});
afterAll(() => stack.stop());

test('in the demo, everything in the example has a value', async () => {
  const { code, output } = await promshield(['check', '--live', '--strict', '--config', EXAMPLE_CONFIG], connected);
  expect(output).toContain('blog: "Blog" in "Websites", up');
  expect(output.trim().split('\n').at(-1)).toContain('0 errors, 0 warnings');
  expect(code).toBe(0);
});

describe('export', () => {
  let out;
  const read = (file) => readFileSync(join(out, file), 'utf8');
  beforeAll(async () => {
    out = scratchFolder();
    expect((await promshield(['export', '--config', EXAMPLE_CONFIG, '--out', out], connected)).code).toBe(0);
  });

  test.each([
    ['health', 'Homelab (sample data): up'],
    ['health-network', 'Network: up'],
    ['blog/uptime/7d', 'Blog uptime 7d: 100%'],
    ['blog/cert', 'Blog certificate: 61d'],
  ])('writes status/%s.svg', (file, text) => {
    expect(said(read(`status/${file}.svg`))).toBe(text);
  });

  test.each([
    ['index.html', /All services are up.*new disks.*was down for <b>25 min/s],
    ['blog/index.html', /Blog is up/],
    ['feed.xml', /<title>File server was down for 3 h 10 min</],
  ])('writes status/%s', (file, text) => {
    expect(read(`status/${file}`)).toMatch(text);
  });

  test.each(['index.html', 'blog/index.html', 'feed.xml'])('every link in status/%s leads to a file', (file) => {
    const links = [...read(`status/${file}`).matchAll(/(?:href|src)="(?!data:|https:)([^"]+)"/g)].map(
      ([, link]) => link,
    );
    expect(links.length).toBeGreaterThan(3);
    expect(links.filter((link) => !existsSync(join(out, 'status', dirname(file), link)))).toEqual([]);
  });
});
