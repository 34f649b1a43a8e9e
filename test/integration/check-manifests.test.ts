import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { run, scratchFolder } from '../../scripts/lib/processes.ts';
import { BIN, writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { codeBlocks } from '../support/docs.ts';

const check = (text, ...flags) => promshield(['check', ...flags, '-c', writeConfig(text)]);
const indented = (text, spaces) => text.replace(/^(?=.)/gm, ' '.repeat(spaces));
const configWith = (key) => `badges:\n  - id: a\n    query: up\n    ${key}: A\n`;
const release = (config) => `apiVersion: v2\nkind: HelmRelease\nspec:\n  values:\n    config:\n${indented(config, 6)}`;
const OTHER_PROGRAM = release('metrics: true\nprometheus: true\ngroups: [a]\n');

function positionOf(word, text) {
  const lines = text.slice(0, text.indexOf(word)).split('\n');
  return `:${lines.length}:${lines.at(-1).length + 1}: `;
}

describe.concurrent.each([
  ['a HelmRelease', release],
  ['a values file', (config) => `replicaCount: 2\nconfig:\n${indented(config, 2)}`],
  ['a ConfigMap', (config) => `apiVersion: v1\nkind: ConfigMap\ndata:\n  a.yaml: |\n${indented(`---\n${config}`, 4)}`],
  [
    "an Application's values",
    (config) =>
      `apiVersion: v1\nspec:\n  source:\n    helm:\n      values: |-\n        config:\n${indented(config, 10)}`,
  ],
  ['one of several documents', (config) => `---\n${OTHER_PROGRAM}---\n${release(config)}---\napiVersion: v1\n`],
  ['a file with Windows line ends', (config) => release(config).replaceAll('\n', '\r\n')],
])('%s', (_, manifestOf) => {
  test("has its config checked, with the file's own lines", async () => {
    const text = manifestOf(configWith('titel'));
    const { code, output } = await check(text, '--strict');
    expect(output).toContain(`${positionOf('titel', text)}warning: "a": unknown key "titel"`);
    expect([code, output]).toEqual([1, expect.stringContaining('1 entry, 0 graphs, 0 errors, 1 warning')]);
  });
});

test.concurrent.each([
  ['an alias from outside', release('badges: [{ id: a, query: *q }]').replace('kind:', 'x: &q up\nkind:')],
  ['a config with only a status page', release(`status: { services: [{ source: up, match: '{job="a"}' }] }`)],
  ['a quoted text', `apiVersion: v1\ndata: { a: ${JSON.stringify(configWith('title'))} }`],
  ['a config that has a key of the same name as a chart', `${configWith('title')}x-more: { config: 1 }`],
])('%s passes', async (_, text) => {
  expect(await check(text, '--strict')).toEqual({ code: 0, output: expect.stringMatching(/entr.*0 errors/) });
});

test.concurrent('what only the cluster can fill in is a note, and hides no mistake beside it', async () => {
  const config = `prometheus:
  url: http://prometheus.{{ .Release.Namespace }}:9090
  bearerTokenFile: /secrets/token
auth: { username: me, password: "$\{PASSWORD}" }
timezone: $\{TIMEZONE}
badges:
  - { id: a, query: 'up{cluster="$\{CLUSTER}"}', icon: icons/a.svg }
`;
  const { code, output } = await check(release(config), '--strict');
  expect([code, output.match(/: note: /g).length]).toEqual([0, 6]);
  expect((await check(release(config.replace('icon:', 'ikon:')), '--strict')).code).toBe(1);
});

test.concurrent.each([
  [OTHER_PROGRAM, 'holds no config'],
  ['httpRoute: { enabled: true }\n', 'holds no config'],
  [`${release(configWith('title'))}---\napiVersion: v1\na: b: c\n`, ':12:4: error: bad YAML'],
])('%j is an error', async (text, message) => {
  expect(await check(text)).toEqual({ code: 1, output: expect.stringContaining(message) });
});

test.concurrent('each of several files is checked, also after one that fails', async () => {
  const [bad, good] = [writeConfig('badges: [{ id: a }]'), writeConfig(configWith('title'))];
  const { code, output } = await promshield(['check', '-c', bad, '-c', `${bad}.missing`, good]);
  expect(code).toBe(1);
  for (const part of [`${bad}: 1 error`, 'no such file', `${good}: 1 entry`]) expect(output).toContain(part);
});

test.concurrent.each(['prometheus', 'datasource'])('%s on an entry says which backend is asked', async (key) => {
  expect((await check(configWith(key))).output).toContain('there is only one backend');
});

describe('the checks of docs/commands.md', () => {
  const [job] = codeBlocks('docs/commands.md', 'yaml').map((block) => parse(block));
  const hook = codeBlocks('docs/commands.md', 'sh').find((block) => block.startsWith('#!'));
  const MANIFEST = 'apps/promshield/helmrelease.yaml';

  function repository() {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'bin'));
    symlinkSync(BIN, join(folder, 'bin/promshield'));
    cpSync('deploy/flux/promshield.yaml', join(folder, MANIFEST));
    writeConfig({ auth: { username: 'me', password: `$\{PASSWORD}` }, badges: [] }, join(folder, 'config.yaml'));
    const mistype = (file) =>
      writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(/badges(?="?:)/, 'badgez'));
    const env = { PATH: `${join(folder, 'bin')}:${process.env.PATH}`, HOME: folder };
    const exitOf = (script, more) => run('sh', ['-ec', script], { cwd: folder, env: { ...env, ...more } }).exited;
    return { folder, mistype, exitOf };
  }

  test.each([MANIFEST, 'config.yaml'])('the CI step for %s passes, and fails on a typo', async (file) => {
    const { mistype, exitOf } = repository();
    const step = job.find((one) => one.run.includes(file));
    expect(await exitOf(step.run, step.env)).toBe(0);
    mistype(file);
    expect(await exitOf(step.run, step.env)).toBe(1);
  });

  test('the hook lets a good commit through, and stops one with a typo', async () => {
    const { folder, mistype, exitOf } = repository();
    execFileSync('git', ['init', '--quiet'], { cwd: folder });
    writeFileSync(join(folder, '.git/hooks/pre-commit'), hook, { mode: 0o755 });
    const commit = () => exitOf('git add apps && git -c user.name=a -c user.email=a@example.org commit -m a');
    expect(await commit()).toBe(0);
    mistype(MANIFEST);
    expect(await commit()).toBe(1);
  });
});
