import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { serve } from '../support/gateway.ts';

/** Only pages show the first two. A badge shows the third. */
const PAGE_TEXT = /only-on-pages|<!doctype|<feed|"permanentId"/i;
const BADGE_TEXT = /only-on-badges/;
const SIGNED_IN = { headers: { authorization: `Basic ${btoa('me:sesame')}` } };

const configWith = (protect) => ({
  auth: { username: 'me', password: 'sesame', protect },
  badges: [
    { id: 'a', query: 'vector(1)', title: 'only-on-badges', history: { enabled: true } },
    { id: 'f', query: 'up', each: 'job', title: 'only-on-badges' },
  ],
  cards: [{ id: 'a', items: ['a'] }],
  favicon: btoa('GIF89a'),
  status: { days: 1, description: 'only-on-pages', services: [{ source: 'up', match: '{job!=""}' }] },
});

let url;
beforeAll(async () => {
  const now = Math.floor(Date.now() / 1000);
  const samples = { from: now - 600, to: now + 600, step: 60, value: () => 1 };
  const history = ['healthchecks', 'a'].map((job) => ({ series: `up{job="${job}"}`, ...samples }));
  ({ url } = await startPrometheus({ history }));
});

const VALUES = { name: ['a', 'f'], member: ['a', ''], id: ['a', 'healthchecks'], window: ['24h', ''], rest: ['a/b'] };

/** A path for each of the app's routes, with each value of its parameters. */
function pathsOf(app) {
  const fill = (path) => {
    const [parameter, name] = /:(\w+)(\{.*\})?\??/.exec(path) ?? [];
    return parameter ? (VALUES[name] ?? ['a']).flatMap((value) => fill(path.replace(parameter, value))) : [path];
  };
  const paths = app.routes.flatMap(({ path }) => fill(path.replace('*', '')));
  return [...new Set(paths.map((path) => path.replace(/(.)\/$/, '$1')))];
}

const insert = (text) => (path, at) => path.slice(0, at) + text + path.slice(at);
const atLetter = (change) => (path, at) => path.slice(0, at) + change(path[at] ?? '') + path.slice(at + 1);
const MUTATIONS = [
  ...['/', '//', '/./', '/../', '.', '%2F', '%2e', '\\', ';', '%00', '%20', '%'].map(insert),
  atLetter((letter) => letter.toUpperCase()),
  atLetter((letter) => (letter ? `%${letter.charCodeAt(0).toString(16)}` : '')),
  ...['/', '/lab', '/lab/', '/badges/a/../..', '/status/health/../..', 'http://other'].map(
    (start) => (path) => start + path,
  ),
  ...['/', '//', '/.', '/..', '/health/..', '.svg', '.png', '.json', '/index.html', '#'].map(
    (end) => (path) => path + end,
  ),
];
const QUERIES = [
  '',
  '?format=json',
  '?format=atom',
  '?format=text',
  '?format=svg',
  '?format=shields',
  '?metric=a&member=a',
];

test.each([
  ['pages', [PAGE_TEXT]],
  ['all', [PAGE_TEXT, BADGE_TEXT]],
])('with protect: %s, no spelling of any route gives protected text without the password', async (protect, secrets) => {
  const variables = { PUBLIC_URL: 'https://example.org/lab' };
  const gateway = await serve(configWith(protect), url, variables);
  const paths = pathsOf((await testApp(configWith(protect), url, variables)).app);
  const reached = new Set();

  async function tryUrl(target) {
    // Often enough for every cache to keep the answer, and then for the fast path to replay any that is public.
    for (let round = 0; round < 4; round++) {
      const { body } = await gateway.get(target, SIGNED_IN);
      if (secrets.some((secret) => secret.test(body))) reached.add(target);
    }
    for (let round = 0; round < 5; round++) {
      const { body } = await gateway.get(target);
      for (const secret of secrets) expect(body, target).not.toMatch(secret);
    }
  }

  for (const path of paths) await tryUrl(path);
  expect([...reached]).toEqual(expect.arrayContaining(['/', '/badges', '/status', '/status/healthchecks']));
  const steps = fc.array(fc.tuple(fc.constantFrom(...MUTATIONS), fc.nat(24)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...paths), steps, fc.constantFrom(...QUERIES), (path, own, query) =>
    tryUrl(own.reduce((sofar, [mutate, at]) => mutate(sofar, Math.min(at, sofar.length)), path) + query),
  );
  await fc.assert(property, { numRuns: 300 });
  // Some of the odd spellings must reach a page when they have the password, or they would prove nothing.
  expect([...reached].filter((target) => !paths.includes(target)).length).toBeGreaterThan(5);
});
