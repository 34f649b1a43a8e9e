import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sampleHistory } from '../../scripts/demo/sample-data.ts';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { openPage, overflowsSideways, seriousFindings } from '../support/browser.ts';
import { promshield } from '../support/command.ts';

const HOUR = 3600;
const NOW = Math.floor(Date.now() / 1000);
const LONG_NAME =
  'A service with a name that is far too long for a phone, and anunbreakablewordanunbreakablewordanunbreakable';
const inHours = (hours) => new Date((NOW + hours * HOUR) * 1000).toISOString();

let browser;
let gateway;
let variables;
beforeAll(async () => {
  const series = (instance, value, to = NOW + HOUR) => ({
    series: `probe_success{instance="${instance}",job="more"}`,
    from: NOW - 6 * HOUR,
    to,
    step: 60,
    value,
  });
  const more = [
    series('Broken', (time) => Number(time < NOW - HOUR)),
    series('Soon', (time) => Number(time < NOW - 3 * HOUR || time > NOW - 2 * HOUR)),
    series(LONG_NAME, () => 1),
    series('Paused', () => 1, NOW - 2 * HOUR),
  ];
  const prometheus = await startPrometheus({ history: [...sampleHistory(NOW + HOUR), ...more] });
  const status = {
    description: 'Every state at once',
    logo: 'data:image/svg+xml,%3Csvg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/%3E',
    links: { Broken: 'https://example.org' },
    notices: [
      { kind: 'maintenance', title: 'Disks', from: inHours(-1), until: inHours(2), services: ['nas:445'] },
      { kind: 'incident', title: 'Power cut', text: 'Two lines\nof text' },
      { title: 'Hello' },
    ],
    services: [{ source: 'blackbox', match: '{job=~".+"}', groupLabel: 'group' }],
  };
  variables = { PROMETHEUS_URL: prometheus.url };
  gateway = await startPromshield(writeConfig({ status }), variables);
  await fetch(`${gateway.url}/status?format=json`);
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

async function open(path, options) {
  const opened = await openPage(browser, options);
  await opened.page.goto(gateway.url + path);
  return opened;
}

describe.each(['/status', '/status/broken', '/status/photos-example-org'])('%s', (path) => {
  test.each([
    ['light', 1100],
    ['dark', 1100],
    ['light', 320],
  ])('in %s at %i pixels is accessible, fits, and breaks no policy', async (colorScheme, width) => {
    const { page, complaints } = await open(path, { colorScheme, viewport: { width, height: 800 } });
    expect(await seriousFindings(page)).toEqual([]);
    expect(await overflowsSideways(page)).toBe(false);
    expect(complaints).toEqual([]);
  });
});

test("without JavaScript, the overview leads to a service's outages and badges", async () => {
  const { page } = await open('/status', { javaScriptEnabled: false });
  await page.locator('h3').getByText('Broken').click();
  expect(await page.locator('.outages li').allTextContents()).toEqual([expect.stringContaining('Ongoing')]);
  await page.locator('summary').first().click();
  expect(await page.locator('.snippet code').first().innerText()).toMatch(
    /^!\[Broken health\]\(http.*\/broken-\w{6}\/health\)$/,
  );
});

test('a bar tells its day', async () => {
  const { page } = await open('/status');
  const { days } = await (await fetch(`${gateway.url}/status/dns-53?format=json`)).json();
  await page.locator('.service', { hasText: 'dns:53' }).locator('.bars > *').nth(3).hover();
  expect(await page.locator('.tooltip').textContent()).toMatch(
    new RegExp(`^${Number(days[3].date.slice(8))} \\w{3}100% up$`),
  );
});

test('a snippet can be copied, and stays unfolded and focused through a refresh', async () => {
  const { page } = await openPage(browser);
  await page.clock.install();
  await page.goto(`${gateway.url}/status/broken`);
  await page.locator('summary').first().click();
  await page.locator('.snippet button').first().click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^!\[Broken health\]/);

  const main = await page.$('main');
  await page.clock.fastForward(15_000);
  await waitFor('the refresh', () => main.evaluate((element) => !element.isConnected));
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Copy Markdown for Broken health');
});

const statusOf = (instances, more) => ({
  cache: { ttl: '100ms' },
  status: { days: 1, services: [{ source: 'blackbox', match: `{instance=~"${instances}"}` }], ...more },
});

/** A gateway whose config can be changed, and an open page of it. */
async function openLive(path, config) {
  const file = writeConfig(config);
  const own = await startPromshield(file, variables);
  await fetch(`${own.url}/status?format=json`);
  const { page } = await openPage(browser);
  await page.clock.install();
  await page.goto(own.url + path);
  async function change(next) {
    const reloads = own.output().split('config reloaded').length;
    writeConfig(next, file);
    await waitFor('the reload', () => own.output().split('config reloaded').length > reloads);
    await fetch(`${own.url}/status?format=json`);
  }
  async function refresh() {
    const main = await page.$('main');
    await page.clock.fastForward(15_000);
    await waitFor('the refresh', () => main.evaluate((element) => !element.isConnected));
  }
  return { ...own, page, change, refresh };
}

test('an exported page says how old it is, and turns unknown after two hours', async () => {
  const out = scratchFolder();
  await promshield(['export', '--config', writeConfig(statusOf('Soon')), '--out', out], variables);
  for (const [file, headline] of [
    ['index.html', 'All services are up'],
    ['soon/index.html', 'Soon is up'],
  ]) {
    const { page } = await openPage(browser);
    await page.clock.install();
    await page.goto(pathToFileURL(join(out, 'status', file)).href);
    await page.clock.fastForward('01:50:00');
    expect(await page.locator('.overall').innerText()).toMatch(new RegExp(`^${headline}.*As of .*, 1 h ago`, 's'));
    await page.clock.fastForward('00:15:00');
    expect(await page.locator('.overall').innerText()).toMatch(
      new RegExp(`^Current status unknown.*2 h ago. It then said: ${headline}`, 's'),
    );
    expect(await page.title()).toContain('unknown');
    expect(await page.locator('[data-state="up"], .badges img').count()).toBe(0);
  }
});

test("a service's open page follows an outage in its banner, title, badge and list, and says when it cannot", async () => {
  const shopIs = (instance) => ({
    ...statusOf(''),
    status: {
      days: 1,
      services: [{ source: 'blackbox', match: `{instance="${instance}"}`, names: { [instance]: 'Shop' } }],
    },
  });
  const { page, url, change, refresh, stop } = await openLive('/status/shop', shopIs('Soon'));
  const badge = page.getByAltText('Shop health');
  const looks = async () => ({
    headline: await page.locator('.overall h2').innerText(),
    title: await page.title(),
    tag: await page.locator('.tag').first().innerText(),
    badgeWidth: await badge.evaluate((image) => image.decode().then(() => image.naturalWidth)),
  });
  const before = await looks();
  expect(before).toMatchObject({ headline: 'Shop is up', title: 'Shop: up · Status', tag: 'Resolved' });
  await change(shopIs('Broken'));
  await refresh();
  const [, width] = /width="(\d+)"/.exec(await (await fetch(`${url}/status/shop/health`)).text());
  expect(await looks()).toEqual({
    headline: 'Shop is down',
    title: 'Shop: down · Status',
    tag: 'Ongoing',
    badgeWidth: Number(width),
  });
  expect(Number(width)).toBeGreaterThan(before.badgeWidth);

  await stop();
  await page.clock.fastForward(15_000);
  await page.getByText('This page cannot reach its server.').waitFor();
  expect([await page.title(), await badge.count()]).toEqual(['Shop: unknown · Status', 0]);
});

test('after a 401, the page asks for a reload', async () => {
  const { page, change } = await openLive('/status', statusOf('Soon'));
  await change({ ...statusOf('Soon'), auth: { username: 'me', password: 'sesame' } });
  await page.clock.fastForward(15_000);
  await page.getByText('Reload this page').waitFor();
  expect(await page.title()).toBe('Status: unknown');
});

test('a refresh that adds a service keeps the focus and the tooltip, and one that removes it drops them', async () => {
  const { page, change, refresh } = await openLive('/status', statusOf('Soon'));
  await page.locator('h3 a').focus();
  await page.keyboard.press('Tab');
  const place = () =>
    page.evaluate(() => [document.activeElement.ariaLabel, !document.querySelector('.tooltip').hidden]);
  await change(statusOf('Soon|Broken'));
  await refresh();
  expect(await place()).toEqual([expect.stringContaining('of Soon'), true]);
  await change(statusOf('Broken'));
  await refresh();
  expect(await place()).toEqual([null, false]);
});

test('Back shows the overview as it is now', async () => {
  const { page, change } = await openLive('/status', statusOf('Soon'));
  await page.locator('h3 a').click();
  await change(statusOf('Soon|Broken'));
  await page.goBack();
  await expect.poll(() => page.locator('.overall h2').innerText(), { timeout: 10_000 }).toBe('Broken is down');
});

test('a feed parser has no complaint, and finds a new or edited notice first', async () => {
  const script =
    'import feedparser, json, sys; feed = feedparser.parse(sys.stdin.buffer.read()); print(json.dumps([bool(feed.bozo), feed.version, max(feed.entries, key=lambda entry: entry.updated_parsed), len(feed.entries)]))';
  const { url, change } = await openLive('/status', statusOf('Soon|Broken'));
  const newestAfter = async (text) => {
    await change(statusOf('Soon|Broken', { notices: [{ title: 'A & <b>', text }] }));
    const input = await (await fetch(`${url}/status?format=atom`)).text();
    const [hasComplaint, version, newest, count] = JSON.parse(
      execFileSync('/usr/bin/python3', ['-c', script], { input }),
    );
    expect([hasComplaint, version, count, newest.title, newest.content[0].value]).toEqual([
      false,
      'atom10',
      3,
      'Notice: A & <b>',
      text,
    ]);
    return newest;
  };
  const [added, edited] = [await newestAfter('Soon.'), await newestAfter('Later.')];
  expect(edited.id).toBe(added.id);
  expect(Date.parse(edited.updated)).toBeGreaterThan(Date.parse(added.updated));
});
