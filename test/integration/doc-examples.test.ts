// The YAML that the README, the manual and the deployment examples show.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { codeBlocks, PAGES } from '../support/docs.ts';

const SECRETS = { GRAFANA_TOKEN: 'secret', PROMETHEUS_TOKEN: 'secret', PAGE_PASSWORD: 'secret' };
const CLEAN = { code: 0, output: expect.stringContaining('0 errors, 0 warnings') };
/** An example of another program's file names it in a first line, such as "# values.yaml". */
const OTHER_FILE = /^# (?:[\w ]+: )?([\w.-]+\.ya?ml)\n/;

const examples = PAGES.flatMap((page) =>
  codeBlocks(page, 'yaml').map((yaml, index) => ({ name: `${page} example ${index + 1}`, yaml })),
);
const otherFiles = examples.filter(({ yaml }) => OTHER_FILE.test(yaml));
const inHelmValues = otherFiles
  .map(({ name, yaml }) => ({ name, yaml: JSON.stringify(parse(yaml).config) }))
  .filter(({ yaml }) => yaml !== undefined);
const deployed = readdirSync('deploy', { recursive: true })
  .filter((file) => file.endsWith('/config.yaml'))
  .map((file) => ({ name: `deploy/${file}`, yaml: readFileSync(join('deploy', file), 'utf8') }));
const configs = [...examples.filter((example) => !otherFiles.includes(example)), ...inHelmValues, ...deployed];

let connected;
beforeAll(async () => {
  connected = { PROMETHEUS_URL: (await startPrometheus()).url };
});

test('no YAML example goes unread', () => {
  const fences = PAGES.flatMap((page) => readFileSync(page, 'utf8').match(/(```|~~~) *ya?ml/gi) ?? []);
  expect(examples).toHaveLength(fences.length);
  expect(inHelmValues).not.toEqual([]);
});

test.each(otherFiles)("$name is another program's file, and no config of ours", ({ yaml }) => {
  expect(OTHER_FILE.exec(yaml)[1]).not.toBe('config.yaml');
  expect(parse(yaml)).toBeTypeOf('object');
});

test.each(configs)('$name loads with no warning, and Prometheus takes its queries', async ({ yaml }) => {
  const folder = scratchFolder();
  for (const [, file] of yaml.matchAll(/File: ([\w.]+)/g)) writeConfig('secret', join(folder, file));
  const args = ['check', '--config', writeConfig(yaml, join(folder, 'config.yaml'))];
  expect(await promshield([...args, '--strict'], SECRETS)).toEqual(CLEAN);
  if (!/\bquery"?:/.test(yaml)) return;
  const live = await promshield([...args, '--live'], { ...SECRETS, ...connected });
  expect(live).toEqual({ code: 0, output: expect.stringContaining('0 errors') });
});

test("the examples of getting started fit into init's file, pasted as the page says", async () => {
  const folder = scratchFolder();
  const file = join(folder, 'config.yaml');
  const now = Math.floor(Date.now() / 1000);
  const metrics = ['up', 'node_memory_MemAvailable_bytes', 'node_memory_MemTotal_bytes', 'node_boot_time_seconds'];
  const samples = { from: now - 600, to: now + 600, step: 60, value: () => 1 };
  const history = metrics.map((name) => ({ series: `${name}{instance="atlas",job="node"}`, ...samples }));
  const init = await promshield(
    ['init', '--machines', '--prometheus', (await startPrometheus({ history })).url],
    {},
    folder,
  );
  expect(init.code, init.output).toBe(0);

  const [badge, status] = codeBlocks('docs/getting-started.md', 'yaml');
  const pasted = readFileSync(file, 'utf8').replace(/^badges:\n/m, () => badge);
  writeConfig('secret', join(folder, 'password.txt'));
  writeConfig(pasted + status, file);
  const { code, output } = await promshield(['check', '--live'], {}, folder);
  expect(output).toContain('reachable: "100%", green');
  expect(code).toBe(0);
  expect(await promshield(['check', '--strict'], {}, folder)).toEqual(CLEAN);
});
