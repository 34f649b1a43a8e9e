import { createServer, request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startStack } from '../../scripts/demo/stack.ts';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { freePort } from '../../scripts/lib/processes.ts';
import { EXAMPLE_CONFIG, startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { openPage, overflowsSideways, seriousFindings } from '../support/browser.ts';
import { listening } from '../support/servers.ts';
import { said } from '../support/xml.ts';

let stack;
let browser;
beforeAll(async () => {
  [stack, browser] = await Promise.all([startStack(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stack.stop()]));

const PLACES = {
  'at the root': async () => `${stack.promshield.url}/`,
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
  'behind a proxy that strips a path': async () => {
    const strip = ({ url, headers }, response) => {
      if (!url.startsWith('/lab/')) return response.writeHead(404).end();
      request(stack.promshield.url + url.slice(4), { headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      ).end();
    };
    return `${(await listening(createServer(strip))).url}/lab/`;
  },
};

const shownNames = (page) => page.locator('.card:visible h3').allTextContents();

async function copy(page, name) {
  const button = page.getByRole('button', { name, exact: true });
  await button.press('Enter');
  await button.and(page.locator('.copied')).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

test.each(Object.keys(PLACES))('the gallery %s', async (place) => {
  const address = await PLACES[place]();
  const base = address.replace(/\/?$/, '/');
  const { page, complaints } = await openPage(browser);
  const requested = [];
  page.on('request', (sent) => requested.push(sent.url()));
  await page.goto(address);

  const images = await page.locator('img').all();
  expect(images.length).toBe(13);
  for (const image of images) {
    await image.scrollIntoViewIfNeeded();
    await image.evaluate((element) => element.decode());
    expect((await fetch(await image.evaluate(({ src }) => src))).headers.has('etag')).toBe(true);
  }

  const markdown = await copy(page, 'Copy Markdown for targets');
  expect(markdown).toBe(`![targets](${base}badges/targets)`);
  expect(said(await (await fetch(/\((.*)\)/.exec(markdown)[1])).text())).toBe('targets: 3');
  const endpoint = new URL(await copy(page, 'Copy shields.io for cpu/atlas')).searchParams.get('url');
  expect(await (await fetch(endpoint)).json()).toMatchObject({ label: 'sample atlas' });
  expect(await copy(page, 'Copy Light and dark for watts')).toContain(`srcset="${base}graphs/watts?theme=dark"`);

  await page.getByLabel('for-the-badge').check();
  await page.locator('img[src$="targets?style=for-the-badge"]').waitFor();
  expect(await copy(page, 'Copy HTML for targets')).toBe(
    `<img src="${base}badges/targets?style=for-the-badge" alt="targets">`,
  );
  await page.getByLabel('Filter by name').fill('CPU');
  expect(await shownNames(page)).toEqual(['cpu/atlas', 'cpu/borei', 'cpu/ceres', 'cpu']);

  await page.getByRole('link', { name: 'Status page' }).click();
  expect(await page.locator('h1').textContent()).toBe('Homelab (sample data)');
  expect([complaints, requested.filter((url) => !url.startsWith(base.slice(0, -1)))]).toEqual([[], []]);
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
    expect([await seriousFindings(page), await overflowsSideways(page)]).toEqual([[], false]);
  }
});

test('without JavaScript, the form and the snippets still work', async () => {
  const { page } = await openPage(browser, { javaScriptEnabled: false });
  await page.goto(stack.promshield.url);
  await page.getByLabel('social').check();
  await page.getByLabel('Filter by name').fill('version');
  await page.getByRole('button', { name: 'Apply' }).click();
  await page.waitForURL(/q=version/);
  await page.getByText('Snippets').click();
  expect(await page.getByRole('textbox', { name: 'Markdown' }).inputValue()).toBe(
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
  await page.getByRole('heading', { name: 'b299' }).waitFor();
  expect([await shownNames(page), complaints]).toEqual([['b299'], []]);
});
