import { Hono } from 'hono/tiny';
import { describe, expect, onTestFinished, test } from 'vitest';
import { badgeRoute, notFound } from '../../src/badges/badge-route.ts';
import { imageRoute, withEndings } from '../../src/badges/image-route.ts';
import { svgDocument } from '../../src/drawing/svg-text.ts';
import { FEATURES } from '../../src/features.ts';
import { QUEUES } from '../../src/limits.ts';
import { priorityOf, textParameter } from '../../src/server/parameters.ts';
import { testApp } from '../support/app.ts';

const NAMES = ['cpu', 'logo', 'logo.svg', 'v1.2'];
const SUBJECT = { label: 'toy', metric: 'toy', format: 'graph' };

function appWith(routes, config = {}) {
  FEATURES.unshift({ routes: () => routes, published: () => [] });
  onTestFinished(() => FEATURES.shift());
  return testApp({ badges: [], ...config }, 'http://127.0.0.1:1');
}

/** Each drawing leaves its name in `drawn`. */
async function pictures() {
  const drawn = [];
  const picture = imageRoute({
    parameters: { size: textParameter },
    dataFormats: [],
    read: ({ params, query }) => ({ name: params.name, ...query }),
    exists: ({ name }) => NAMES.includes(name),
    describe: ({ name, size }) => ({
      ...SUBJECT,
      item: name,
      label: name,
      priority: priorityOf({ size }, { size: ['s'] }),
    }),
    serve({ name, size }) {
      if (!NAMES.includes(name)) notFound();
      return { draw: () => svgDocument(drawn.push(size ?? name), 9, name, '') };
    },
  });
  return { drawn, ...(await appWith(new Hono().get('/toy/:name', picture))) };
}

test.each([
  ['cpu', 'cpu', 'svg'],
  ['cpu.svg', 'cpu', 'svg'],
  ['cpu.png', 'cpu', 'png'],
  ['cpu%2Epng', 'cpu', 'png'],
  ['cpu?format=png', 'cpu', 'png'],
  ['cpu.png?format=svg', 'cpu', 'svg'],
  ['cpu.png?format=gif', 'cpu', 'png'],
  ['v1.2.svg', 'v1.2', 'svg'],
  ['logo.svg', 'logo.svg', 'svg'],
  ['logo.svg.png', 'logo.svg', 'png'],
])('%s is %s as %s', async (segment, name, type) => {
  const { get, drawn } = await pictures();
  expect((await get(`/toy/${segment}`)).headers['content-type']).toContain(`image/${type}`);
  expect(drawn).toEqual([name]);
});

test.each(['cpu.gif', 'cpu.svg.svg', 'unknown.svg', '.svg'])('%s is Not Found under that name', async (segment) => {
  expect((await (await pictures()).get(`/toy/${segment}`)).body).toContain(`"${segment}: Not Found"`);
});

describe('while made-up pictures fill the drawing queue', () => {
  async function flooded(paths) {
    const { get, drawn } = await pictures();
    const flood = Array.from({ length: QUEUES.drawings.waiting + 10 }, (_, size) => get(`/toy/cpu?size=${size}`));
    const own = await Promise.all(paths.map(async (path) => ({ ...(await get(path)), drawnBefore: drawn.length })));
    return { drawn, own, flood: await Promise.all(flood) };
  }

  test('the rest of them are Unavailable', async () => {
    const { flood } = await flooded([]);
    // One more is drawn at once, unless the queue is still pausing after an earlier drawing.
    expect([9, 10]).toContain(flood.filter(({ body }) => body.includes('Unavailable')).length);
  });

  test('a configured picture is drawn next, and then one that the gallery offers', async () => {
    const { drawn } = await flooded(['/toy/cpu?size=s', '/toy/logo']);
    // The first of the flood may have found the queue empty.
    expect(drawn.filter((name) => name !== '0').slice(0, 3)).toEqual(['logo', 's', '1']);
  });

  test.each(['/healthz', '/badges/none'])('%s does not wait for them', async (path) => {
    const { own } = await flooded([path]);
    expect(own[0].drawnBefore).toBeLessThan(5);
  });
});

test.each([
  [14, 14],
  [70, 65],
])('of %i PNGs that are asked for at once, %i are drawn and the rest are Unavailable', async (asked, drawn) => {
  const { get } = await pictures();
  const answers = await Promise.all(Array.from({ length: asked }, (_, size) => get(`/toy/cpu.png?size=${size}`)));
  expect(answers.filter(({ headers }) => headers['content-type'] === 'image/png')).toHaveLength(drawn);
  expect(answers.filter(({ body }) => body.includes('Unavailable'))).toHaveLength(asked - drawn);
});

test("a new feature's badge behind a middleware stays open, follows its parameter and has a PNG", async () => {
  const greeting = badgeRoute({
    parameters: { who: textParameter },
    read: ({ query }) => query,
    describe: () => SUBJECT,
    serve: ({ who }) => ({ id: 'toy', data: { label: 'hello', message: `${who}` }, style: { scale: 1 }, maxAge: 60 }),
  });
  const routes = new Hono().on('GET', withEndings('/toy/badge'), (_, next) => next(), greeting);
  const { get } = await appWith(routes, { auth: { username: 'me', password: 'x' } });
  for (const who of ['alice', 'bob', 'alice'])
    expect((await get(`/toy/badge?who=${who}`)).body).toContain(`hello: ${who}`);
  expect((await get('/toy/badge.png')).headers['content-type']).toBe('image/png');
});
