import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startStack } from '../../scripts/demo/stack.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { EXAMPLE_CONFIG, writeConfig } from '../../scripts/lib/promshield.ts';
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

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
/** A block that opens with a comment is some other program's file. */
const snippets = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```yaml\n([^#].*?)^```/gms)].map(([, yaml], index) => [
    `${page} block ${index + 1}`,
    yaml,
  ]),
);
const deployed = readdirSync('deploy', { recursive: true })
  .filter((file) => file.endsWith('/config.yaml'))
  .map((file) => [file, readFileSync(join('deploy', file), 'utf8')]);

test.each([...snippets, ...deployed])('%s passes check --strict, and Prometheus takes its queries', async (_, yaml) => {
  const folder = scratchFolder();
  for (const [, file] of yaml.matchAll(/File: ([\w.]+)$/gm)) writeConfig('secret', join(folder, file));
  const args = ['check', '--config', writeConfig(yaml, join(folder, 'config.yaml'))];
  expect(await promshield([...args, '--strict'], { GRAFANA_TOKEN: 'secret', PAGE_PASSWORD: 'secret' })).toEqual({
    code: 0,
    output: expect.stringContaining('0 errors, 0 warnings'),
  });
  if (yaml.includes('query:'))
    expect(await promshield([...args, '--live'], connected)).toEqual({
      code: 0,
      output: expect.stringContaining('0 errors'),
    });
});
