import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startStack } from '../../scripts/demo/stack.ts';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { freePort, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { EXAMPLE_CONFIG, startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { openPage, overflowsSideways, seriousFindings } from '../support/browser.ts';
import { promshield } from '../support/command.ts';
import { family } from '../support/promql.ts';
import { certificate, listening, program } from '../support/servers.ts';
import { said } from '../support/xml.ts';

let stack;
let browser;
beforeAll(async () => {
  [stack, browser] = await Promise.all([startStack(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stack.stop()]));

/** A proxy that takes /lab off the path, and tells promshield nothing. */
function stripPath({ url, headers }, response) {
  if (!url.startsWith('/lab/')) return response.writeHead(404).end();
  request(stack.promshield.url + url.slice(4), { headers }, (reply) =>
    reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
  ).end();
}

const behindProxy = async () => `${(await listening(createServer(stripPath))).url}/lab/`;

const PLACES = {
  'at the root': async () => `${stack.promshield.url}/`,
  'at /badges': async () => `${stack.promshield.url}/badges`,
  "under PUBLIC_URL's path": async () => {
    const port = await freePort();
    const base = `http://127.0.0.1:${port}/lab`;
    await startPromshield(EXAMPLE_CONFIG, {
      PROMETHEUS_URL: stack.prometheus.url,
      SERVER_PORT: `${port}`,
      PUBLIC_URL: base,
    });
    return base;
  },
  'behind a proxy that strips a path': behindProxy,
  'at /badges/ behind that proxy': async () => `${await behindProxy()}badges/`,
};

const shownNames = (page) => page.locator('li:visible .caption').allTextContents();

async function copy(page, name) {
  const button = page.getByRole('button', { name, exact: true });
  await button.press('Enter');
  await button.and(page.locator('.copied')).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function copySnippet(page, kind, name) {
  await page.getByText(name, { exact: true }).last().click();
  return copy(page, `Copy ${kind} for ${name}`);
}

/** The URL of each image, once the browser has drawn it. */
async function drawnImages(page) {
  const urls = [];
  for (const image of await page.locator('img').all()) {
    await image.scrollIntoViewIfNeeded();
    await image.evaluate((element) => element.decode());
    urls.push(await image.evaluate(({ src }) => src.replace(/[?&]v=\w+$/, '')));
  }
  return urls;
}

test.each(Object.keys(PLACES))('the gallery %s', async (place) => {
  const address = await PLACES[place]();
  const base = address.replace(/(\/badges)?\/?$/, '/');
  const { page, complaints } = await openPage(browser);
  const requested = [];
  page.on('request', (sent) => requested.push(sent.url()));
  await page.goto(address);

  const images = await drawnImages(page);
  expect(images).toEqual(expect.arrayContaining([`${base}cards/overview`, `${base}status/health`]));
  for (const image of images) expect((await fetch(image)).headers.has('etag')).toBe(true);

  const markdown = await copy(page, 'Copy targets');
  expect(markdown).toBe(`![targets](${base}badges/targets)`);
  expect(said(await (await fetch(/\((.*)\)/.exec(markdown)[1])).text())).toBe('targets: 3');
  expect(await page.content()).not.toContain('shields.io');

  await page.getByLabel('Badge style').selectOption('for-the-badge');
  await page.getByLabel('Theme').selectOption('dracula');
  await page.getByLabel('Graph window').selectOption('7d');
  await page.locator('img[src*="watts?last=7d&theme=dracula"]').waitFor();
  expect(await copySnippet(page, 'HTML for light, dark and phones', 'Power draw (sample data)')).toContain(
    `srcset="${base}graphs/watts?last=7d&amp;theme=dracula&amp;width=426"`,
  );
  expect(await copySnippet(page, 'HTML', 'targets')).toBe(
    `<img src="${base}badges/targets?style=for-the-badge" alt="targets">`,
  );
  await page.getByLabel('Filter by name').fill('CPU');
  expect(await shownNames(page)).toEqual(['CPU on atlas', 'CPU on borei', 'CPU on ceres', 'CPU by node (sample data)']);
  expect((await copy(page, 'Copy all')).split('\n').slice(2)).toEqual([
    `![CPU on ceres](${base}badges/cpu/ceres?style=for-the-badge)`,
    '',
    `![CPU by node (sample data)](${base}graphs/cpu?last=7d&theme=dracula)`,
  ]);

  await page.getByRole('link', { name: 'Status page' }).click();
  expect(await page.locator('h1').textContent()).toBe('Homelab (sample data)');
  expect(complaints).toEqual([]);
  expect(requested.filter((url) => !url.startsWith(base.slice(0, -1)))).toEqual([]);
});

test('behind a proxy that ends TLS and does not say so, the shields.io snippet appears', async () => {
  const { url } = await listening(https.createServer(certificate(), stripPath), 'https');
  const { page } = await openPage(browser, { ignoreHTTPSErrors: true });
  await page.goto(`${url}/lab/`, { waitUntil: 'networkidle' });
  const snippet = new URL(await copySnippet(page, 'shields.io', 'CPU on atlas'));
  expect(snippet.searchParams.get('url')).toBe(`${url}/lab/cpu/atlas`);
  expect(page.url()).toBe(`${url}/lab/`);
});

test('copying works without the clipboard API, as on plain HTTP', async () => {
  const { page } = await openPage(browser);
  await page.goto(stack.promshield.url);
  await page.evaluate(() => {
    navigator.clipboard.writeText = undefined;
  });
  expect(await copy(page, 'Copy targets')).toBe(`![targets](${stack.promshield.url}/badges/targets)`);
});

test("a dozen badges are on a small phone's first two screens, however many cards there are", async () => {
  const badges = Array.from({ length: 12 }, (_, index) => ({ id: `b${index}`, query: 'vector(1)' }));
  const cards = ['a', 'b', 'c'].map((id) => ({ id, columns: 2, items: badges.map((badge) => badge.id) }));
  const { url } = await startPromshield(writeConfig({ badges, cards }), { PROMETHEUS_URL: stack.prometheus.url });
  const { page } = await openPage(browser, { viewport: { width: 360, height: 640 } });
  await page.goto(url, { waitUntil: 'networkidle' });
  const { y, height } = await page.getByAltText('b11 badge').boundingBox();
  expect(y + height).toBeLessThan(2 * 640);
  expect(await overflowsSideways(page)).toBe(false);
});

test.each([
  ['light', 1000, '?theme=light'],
  ['dark', 1000, '?theme=dark'],
  ['light', 390, '?theme=light&columns=2'],
  ['dark', 390, '?theme=dark&columns=2'],
])("in %s at %d px, a card's <picture> snippet shows %s", async (colorScheme, width, parameters) => {
  const { page } = await openPage(browser, { colorScheme, viewport: { width, height: 800 } });
  await page.goto(stack.promshield.url);
  const snippet = await page.locator('.cards > li').first().locator('input').last().inputValue();
  await page.goto('about:blank');
  await page.setContent(snippet);
  const shown = await page.locator('img').evaluate(({ currentSrc }) => currentSrc);
  expect(shown).toBe(`${stack.promshield.url}/cards/overview${parameters}`);
});

test('the exported page works from a folder and from a static host', async () => {
  const out = scratchFolder();
  await promshield(['export', '--config', EXAMPLE_CONFIG, '--out', out], { PROMETHEUS_URL: stack.prometheus.url });
  const { page, complaints } = await openPage(browser);
  await page.goto(stack.promshield.url);
  const served = await shownNames(page);

  await page.goto(pathToFileURL(join(out, 'index.html')).href);
  expect(await shownNames(page)).toEqual(served);
  expect(await drawnImages(page)).toHaveLength(served.length);
  expect(await seriousFindings(page)).toEqual([]);
  await page.getByLabel('Filter by name').fill('overview');
  expect(await page.locator('#all textarea').inputValue()).toBe('![Homelab (sample data)](./cards/overview.svg)');

  const host = await listening(
    createServer(({ url }, response) => {
      const file = url.replace(/\/site\/|\?.*/g, '') || 'index.html';
      response.setHeader('Content-Type', file.endsWith('.svg') ? 'image/svg+xml' : 'text/html');
      // Chromium asks for an icon when it shows a file that is no page.
      response.end(url === '/favicon.ico' ? '' : readFileSync(join(out, file)));
    }),
  );
  await page.goto(`${host.url}/site/`);
  expect(await copy(page, 'Copy targets')).toBe(`![targets](${host.url}/site/badges/targets.svg)`);
  await page.getByLabel('Filter by name').fill('overview');
  await page.reload();
  expect(await shownNames(page)).toEqual(['Homelab (sample data)']);
  const snippet = await page.locator('.cards > li').first().locator('input').last().inputValue();
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(`${host.url}/site/badges/targets.json`);
  await page.setContent(snippet);
  expect(await page.locator('img').evaluate(({ currentSrc, naturalWidth }) => [currentSrc, naturalWidth])).toEqual([
    `${host.url}/site/cards/overview~light~phone.svg`,
    426,
  ]);
  expect(complaints).toEqual([]);
});

test.each([
  ['light', 1280],
  ['dark', 1280],
  ['light', 360],
  ['dark', 360],
])('in %s at %d px, both pages fit and axe-core finds nothing serious', async (colorScheme, width) => {
  const { page } = await openPage(browser, { colorScheme, viewport: { width, height: 800 } });
  for (const path of ['/', '/status']) {
    await page.goto(stack.promshield.url + path);
    expect(await seriousFindings(page)).toEqual([]);
    expect(await overflowsSideways(page)).toBe(false);
  }
});

test('without JavaScript, the form and the snippets still work', async () => {
  const { page } = await openPage(browser, { javaScriptEnabled: false });
  await page.goto(stack.promshield.url);
  await page.getByLabel('Badge style').selectOption('social');
  await page.getByLabel('Filter by name').fill('version');
  await page.getByRole('button', { name: 'Apply' }).click();
  await page.waitForURL(/q=version/);
  await page.getByText('Prometheus', { exact: true }).click();
  expect(await page.getByRole('textbox', { name: 'Markdown', exact: true }).inputValue()).toBe(
    `![Prometheus](${stack.promshield.url}/badges/version?style=social)`,
  );
});

test('a large gallery leaves most of the default rate limit, and its filter reaches every page', async () => {
  const badges = Array.from({ length: 300 }, (_, index) => ({ id: `b${index}`, query: 'vector(1)' }));
  const { url } = await startPromshield(writeConfig({ badges }), {
    PROMETHEUS_URL: stack.prometheus.url,
    RATELIMIT_ENABLE: 'true',
  });
  const { page, complaints } = await openPage(browser, { viewport: { width: 1920, height: 1080 } });
  await page.goto(url, { waitUntil: 'networkidle' });
  expect(Number((await fetch(`${url}/b0`)).headers.get('x-ratelimit-remaining'))).toBeGreaterThan(25);
  await page.getByLabel('Filter by name').fill('b299');
  await page.getByText('b299', { exact: true }).waitFor();
  expect(await shownNames(page)).toEqual(['b299']);
  expect(complaints).toEqual([]);
});

test("every Markdown snippet comes out of GitHub's parser as one image, which is the one that is shown", async () => {
  const odd = ['a (b)', 'x/y', '[*_`<i>&amp;\\', 'ü 東', "it's", '..', '100%'];
  const config = {
    badges: [
      ...odd.map((id, index) => ({ id, title: `${id}](x) !`, query: `vector(${index})` })),
      { id: 'each', title: 'On {{labels.name}}', each: 'name', query: family('name', odd) },
    ].filter(({ id }) => id !== '..'),
    graphs: [{ id: 'g (1)', title: '**g**', query: 'vector(1)' }],
    cards: [{ id: 'c)', title: '<b>', items: ['each'] }],
    status: { services: [{ source: 'blackbox', match: '{job="sample-probes"}' }] },
  };
  const { url } = await startPromshield(writeConfig(config), { PROMETHEUS_URL: stack.prometheus.url });
  const { page } = await openPage(browser);
  await page.goto(`${url}/?style=plastic&theme=dracula`);
  const shown = await page
    .locator('li')
    .evaluateAll((items) =>
      items.map((item) => ({ alt: item.querySelector('.caption').textContent, src: item.querySelector('a').href })),
    );
  expect(shown.length).toBeGreaterThan(2 * odd.length + 10);
  const markdown = await page.locator('#all textarea').inputValue();
  await page.goto('about:blank');
  await page.setContent(execFileSync(program('cmark-gfm'), { input: markdown, encoding: 'utf8' }));
  expect(await page.locator('img').evaluateAll((images) => images.map(({ alt, src }) => ({ alt, src })))).toEqual(
    shown,
  );
  expect((await page.locator('body').textContent()).trim()).toBe('');
  for (const { src } of shown) expect((await fetch(src)).headers.has('etag'), src).toBe(true);
});

test('among 150 entries, the place is kept, and each snippet gives what is shown', async () => {
  const configWith = (title) => ({
    badges: Array.from({ length: 150 }, (_, index) => ({
      id: `b${index}`,
      title: index === 130 ? title : undefined,
      query: 'vector(1)',
    })),
    graphs: [{ id: 'big', query: 'vector(1)', maxDuration: '7d' }],
  });
  const file = writeConfig(configWith('before'));
  const gateway = await startPromshield(file, { PROMETHEUS_URL: stack.prometheus.url });
  const { page, complaints } = await openPage(browser);
  const item = (path) => page.locator(`li[data-path="${path}"]`);
  async function expectPlace() {
    await page.getByText('Page 3 of 3').waitFor();
    expect(await page.getByLabel('Filter by name').inputValue()).toBe('b');
    expect(
      await page.locator('details[open]').evaluateAll((open) => open.map((one) => one.closest('li').dataset.path)),
    ).toEqual(['badges/b130', 'graphs/big']);
    for (const path of ['badges/b130', 'graphs/big']) {
      const shown = await item(path)
        .locator('img')
        .evaluate(({ src }) => src);
      await item(path).locator('.quick').click();
      const [, copied] = /\((.*)\)/.exec(await page.evaluate(() => navigator.clipboard.readText()));
      expect(copied).toBe(shown.replace(/[?&]v=\w+$/, ''));
      const png = await fetch(await item(path).getByRole('textbox', { name: 'PNG address' }).inputValue());
      expect(png.headers.get('content-type')).toBe('image/png');
    }
  }

  await page.goto(gateway.url);
  await Promise.all([page.waitForResponse(/\?q=b$/), page.getByLabel('Filter by name').fill('b')]);
  for (const number of [2, 3]) {
    await page.getByRole('link', { name: 'Next' }).click();
    await page.getByText(`Page ${number} of 3`).waitFor();
  }
  for (const path of ['badges/b130', 'graphs/big']) await item(path).locator('summary').click();
  for (const [menu, value] of [
    ['Badge style', 'social'],
    ['Theme', 'dracula'],
    ['Graph window', '7d'],
  ]) {
    await page.getByLabel(menu).selectOption(value);
    await page.locator(`img[src*="=${value}"]`).first().waitFor();
    await expectPlace();
  }
  await item('graphs/big').locator('a').click();
  await page.goBack();
  await expectPlace();
  await page.reload();
  await expectPlace();

  const widthOf = () =>
    item('badges/b130')
      .locator('img')
      .evaluate((image) => image.decode().then(() => image.naturalWidth));
  const before = await widthOf();
  writeConfig(configWith('a much longer title than before'), file);
  await waitFor('the reload', () => gateway.output().includes('config reloaded'));
  await page.reload();
  await expectPlace();
  expect(await widthOf()).toBeGreaterThan(before + 50);
  expect(complaints.filter((text) => !text.includes('404'))).toEqual([]);
});

test('a small gallery keeps its filter in the URL, and has nothing to copy where that finds nothing', async () => {
  const { page } = await openPage(browser);
  await page.goto(stack.promshield.url);
  await page.getByLabel('Filter by name').fill('no such thing');
  await page.waitForURL(/\?q=no\+such\+thing$/);
  expect(await page.getByRole('button', { name: 'Copy all' }).isDisabled()).toBe(true);
  await page.reload();
  await page.getByLabel('Filter by name').fill('targets');
  await page.getByText('targets', { exact: true }).waitFor();
});
