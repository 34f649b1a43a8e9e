import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sampleHistory } from '../../scripts/demo/sample-data.ts';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { openPage, overflowsSideways, seriousFindings } from '../support/browser.ts';

const HOUR = 3600;
const NOW = Math.floor(Date.now() / 1000);
const LONG_NAME =
  'A service with a name that is far too long for a phone, and anunbreakablewordanunbreakablewordanunbreakable';
const inHours = (hours) => new Date((NOW + hours * HOUR) * 1000).toISOString();

let browser;
let gateway;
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
  gateway = await startPromshield(writeConfig({ status }), { PROMETHEUS_URL: prometheus.url });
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
