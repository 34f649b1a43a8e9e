import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findAuthMistakes } from '../../src/config/auth-mistakes.ts';
import { parseYaml } from '../../src/config/yaml-file.ts';
import { testApp } from '../support/app.ts';
import { diagnosticsOf, load } from '../support/config.ts';

const NOWHERE = 'http://127.0.0.1:1';
const BADGES = 'badges:\n  - id: a\n    query: up\n  - id: b\n    query: up\n';
const CARDS = 'cards:\n  - id: c\n    items: [b]\n';
const STATUS = "status:\n  services:\n    - source: up\n      match: '{}'\n";
const OPEN = CARDS + STATUS + BADGES;
const LOGIN = '{ username: me, password: hunter2 }';
const PATHS = ['/', '/status', '/badges/a', '/badges/b', '/cards/c'];

async function statusesOf(yaml, credentials) {
  const app = await testApp(yaml, NOWHERE);
  const headers = credentials && { authorization: `Basic ${btoa(credentials)}` };
  return Promise.all(PATHS.map(async (path) => (await app.get(path, { headers })).status));
}

const PAGES = [403, 403, 200, 200, 200];
const ALL = [403, 403, 403, 403, 403];

test.each([
  [`Auth: ${LOGIN}`, PAGES],
  [`basic_auth: ${LOGIN}`, PAGES],
  ['atuh: { user: me, pass: hunter2 }', PAGES],
  [`security: { basic: ${LOGIN} }`, PAGES],
  ['password: hunter2', PAGES],
  ['auht: me:hunter2', PAGES],
  ['auth.username: me\nauth.password: hunter2', PAGES],
  ['PAGE_PASSWORD: hunter2', PAGES],
  ['gallery: { passwordHash: hunter2 }', PAGES],
  ['gallery: { requireAuth: true }', PAGES],
  ['htpasswdFile: users', PAGES],
  ['password: 1234', PAGES],
  ['pagePassword: 1234', PAGES],
  ['requireAuth: 1', PAGES],
  ['users: [me]', PAGES],
  [`defaults: { graph: { unit: { auth: ${LOGIN} } } }`, ALL],
  ['users: { me: hunter2 }', PAGES],
  ['prometheus: { basicAuth: { username: me, password: hunter2, protect: all } }', ALL],
  [`auth: ${LOGIN}\nauth.protect: all`, [401, 401, 403, 403, 403]],
  [`auth: ${LOGIN}\nprotectAll: true`, [401, 401, 403, 403, 403]],
  [`gallery: { auth: ${LOGIN} }`, PAGES],
  [`prometheus: { auth: ${LOGIN} }`, PAGES],
  [`---\nauth: ${LOGIN}`, PAGES],
  ['auth: { username: me, password: !secret hunter2 }', PAGES],
  ['x-p: &p !env hunter2\nauth: { username: me, password: *p }', PAGES],
  ['auth: { username: me, password: !!binary hunter2, protect: all }', ALL],
  ['Auth: { username: me, password: hunter2, protect: all }', ALL],
  [`auth: ${LOGIN}\nprotect: all`, [401, 401, 403, 403, 403]],
  [`auth: ${LOGIN}\n---\nprotect: all`, [401, 401, 403, 403, 403]],
  [`    auth: ${LOGIN}`, [403, 403, 200, 403, 403]],
])('%j starts with a warning, and closes what it may have meant to protect', async (written, statuses) => {
  expect(await statusesOf(OPEN + written)).toEqual(statuses);
  const lines = await diagnosticsOf(OPEN + written);
  expect(lines).toContainEqual(expect.stringMatching(/warning: .*403/));
  expect(lines.join()).not.toContain('hunter2');
  expect(lines.join()).not.toMatch(/unknown key.*is ignored|unit is ignored/);
});

test.each([
  ['badges', '/badges/label'],
  ['graphs', '/graphs/key'],
])('a password on an item of %s that has both an id and a name closes %s', async (list, path) => {
  const app = await testApp(`${list}: [{ id: key, name: label, query: up, password: hunter2 }]`, NOWHERE);
  expect((await app.get(path)).status).toBe(403);
});

test("a tag's text opens nothing", async () => {
  expect(await statusesOf(`${OPEN}auth: { username: me, password: !secret name }`, 'me:name')).toEqual(PAGES);
});

test.each([
  'author: me',
  'project: lab',
  'path: /lab',
  'auth_enabled: false',
  'prometheus: { authToken: x }',
  `prometheus: { basicAuth: ${LOGIN} }`,
  `prometheus: { basic_auth: ${LOGIN} }`,
  'prometheus: { headers: { Authorization: Bearer x }, params: { password: x } }',
  `x-login: ${LOGIN}`,
  "templates: { auth: '{{value}}', password: '{{value}}' }",
  '---\nkind: Other',
  `prometheus: ${LOGIN}`,
  'prometheus: { user: me, password_file: secret }',
  'templates: { password: plain text }',
  '    users: 3',
  'activeUsers: 1',
  'login: 0',
])('%j closes nothing', async (written) => {
  expect(await statusesOf(OPEN + written)).toEqual([200, 503, 200, 200, 200]);
});

test('a login straight under prometheus is pointed to basicAuth, and not quoted', async () => {
  const lines = await diagnosticsOf(`${OPEN}prometheus: ${LOGIN}`);
  expect(lines).toEqual(Array(2).fill(expect.stringMatching(/warning: .*is ignored.*under basicAuth/)));
  expect(lines.join()).not.toContain('hunter2');
});

test('a key that the schema knows closes nothing, whatever it is called', () => {
  const yaml = parseYaml('activeUsers: { login: me }', () => {});
  expect(findAuthMistakes(yaml, [], () => {})).toBeUndefined();
  expect(findAuthMistakes(yaml, [['activeUsers']], () => {}).closure.scope).toBe('pages');
});

const BEFORE = [
  '',
  OPEN,
  BADGES + STATUS,
  `${STATUS}      names:\n        a: b\n`,
  `${STATUS}  description: |\n    Text\n`,
  'templates:\n  t: "{{value}}"\n',
  'prometheus:\n  url: http://127.0.0.1:1\n',
  'prometheus:\n  headers:\n    a: b\n',
  'defaults:\n  badge:\n    style: flat\n',
];
const LINES = ['auth:', '  username: me', '  password: hunter2', '  protect: all'];

const misspell = (line, at, edit) => {
  const start = line.search(/\w/);
  const index = start + (at % (line.indexOf(':') - start));
  const letter = line[index];
  const replacement = { drop: '', double: letter + letter, upper: letter.toUpperCase(), other: 'x' }[edit];
  return line.slice(0, index) + replacement + line.slice(index + 1);
};
const indent = (line, depth) => (depth < 0 ? line.trimStart() : ' '.repeat(depth) + line);
const line = fc.nat(LINES.length - 1);
const depth = fc.constantFrom(-2, 2, 4, 6, 8);
const onLine = (index, change) => LINES.map((one, at) => (at === index ? change(one) : one));
const mutations = fc.oneof(
  fc
    .tuple(line, fc.nat(), fc.constantFrom('drop', 'double', 'upper', 'other'))
    .map(([index, at, edit]) => onLine(index, (one) => misspell(one, at, edit))),
  fc.tuple(line, depth).map(([index, by]) => onLine(index, (one) => indent(one, by))),
  depth.map((by) => LINES.map((one) => indent(one, by))),
  line.map((index) => [LINES[index], ...LINES.toSpliced(index, 1)]),
  line.map((index) => LINES.toSpliced(index, 0, '---')),
);

test('no misspelt, moved or re-indented key of auth opens a page or, with protect: all, a badge', async () => {
  let started = 0;
  const property = fc.asyncProperty(fc.constantFrom(...BEFORE), mutations, async (before, lines) => {
    const yaml = `${before}${lines.join('\n')}\n`;
    const { config } = await load(yaml, { prometheusUrl: NOWHERE, willConnect: true });
    if (!config) return;
    started++;
    for (const status of await statusesOf(yaml)) expect([401, 403], yaml).toContain(status);
  });
  await fc.assert(property, { numRuns: 600 });
  expect(started).toBeGreaterThan(100);
});
