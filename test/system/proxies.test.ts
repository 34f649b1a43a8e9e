// Real nginx and Caddy, with the configs of docs/getting-started.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { startNginx } from '../../scripts/lib/nginx.ts';
import { freePort, launch, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { codeBlocks } from '../support/docs.ts';
import { family } from '../support/promql.ts';

const PAGE = 'docs/getting-started.md';
const MOUNTS = ['/', '/mnt/tank', 'C:\\', 'a b', '50%', 'why?', 'x#y', '..', 'Küche'];
const CONFIG = {
  badges: [
    { id: 'plain', query: 'vector(1)' },
    { id: 'disk', query: family('mount', MOUNTS), each: 'mount' },
  ],
  graphs: [{ id: 'graph', query: 'vector(1)' }],
  cards: [{ id: 'card', items: ['plain', 'disk?member=/', 'status/health'] }],
  status: { days: 7, services: [{ source: 'up', match: '{job!=""}', group: 'Home Lab' }] },
};

function replaced(text, from, to) {
  const changed = text.replace(from, () => to);
  expect(changed).not.toBe(text);
  return changed;
}

const PROXIES = {
  nginx: {
    siteFor(mode, port) {
      const [site, location] = codeBlocks(PAGE, 'nginx');
      const own = replaced(site, 'listen 80', `listen 127.0.0.1:${port}`);
      if (mode === 'root') return own;
      return replaced(
        own,
        /location \/ \{.*?\}/s,
        mode === 'strip' ? replaced(location, ':8080;', ':8080/;') : location,
      );
    },
    start: (site, _folder, url) => startNginx(site, url),
  },
  Caddy: {
    siteFor(mode, port) {
      const [site, handle] = codeBlocks(PAGE, 'caddyfile');
      const own = replaced(site, 'badges.example.org', `http://127.0.0.1:${port}`);
      if (mode === 'root') return own;
      return replaced(
        own,
        /reverse_proxy.*\t\}/s,
        mode === 'strip' ? replaced(handle, 'handle', 'handle_path') : handle,
      );
    },
    start(site, folder, url) {
      writeFileSync(join(folder, 'Caddyfile'), `{\nadmin off\ndefault_bind 127.0.0.1\n}\n${site}`);
      return launch('caddy', ['run'], { cwd: folder, env: { PATH: process.env.PATH, HOME: folder } }, url);
    },
  },
};

let prometheus;
let browser;
beforeAll(async () => {
  const now = Math.floor(Date.now() / 1000);
  const samples = { from: now - 7200, to: now + 900, step: 60, value: () => 1 };
  const names = [
    'up{job="blog"}',
    'up{job="files/nas"}',
    'scrape_duration_seconds{job="blog"}',
    'scrape_duration_seconds{job="files/nas"}',
  ];
  prometheus = await startPrometheus({ history: names.map((series) => ({ series, ...samples })) });
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** The URL of each link, image and snippet, once the page's script has run. */
async function urlsOn(page, url) {
  await page.goto(url, { waitUntil: 'networkidle' });
  return page.evaluate(() => {
    const linked = [...document.querySelectorAll('[href], [src]')].map((one) => one.href ?? one.src);
    const snippets = [...document.querySelectorAll('input, textarea, code')].map((one) => one.value ?? one.textContent);
    const inSnippets =
      snippets
        .join('\n')
        .replaceAll('&amp;', '&')
        .match(/https?:\/\/[^\s")]+/g) ?? [];
    return [...linked, ...inSnippets].filter((one) => String(one).startsWith('http')).map((one) => one.split('#')[0]);
  });
}

describe.each(Object.keys(PROXIES))('behind %s', (name) => {
  test.each([
    ['at the root', 'root', false],
    ['under a path', 'pass', true],
    ['under a path that it strips', 'strip', true],
    ['under a path that it strips, without PUBLIC_URL', 'strip', false],
  ])('%s, every link and snippet gives an image or a page', async (_, mode, hasPublicUrl) => {
    const port = await freePort();
    const base = `http://127.0.0.1:${port}/${mode === 'root' ? '' : 'lab/'}`;
    const variables = { PROMETHEUS_URL: prometheus.url, PUBLIC_URL: hasPublicUrl ? base : '' };
    const gateway = await startPromshield(writeConfig(CONFIG), variables);
    const site = replaced(PROXIES[name].siteFor(mode, port), '127.0.0.1:8080', new URL(gateway.url).host);
    const proxy = await PROXIES[name].start(site, scratchFolder(), `${base}healthz`);
    const page = await browser.newPage();

    const urls = new Set([base, `${base}badges`, `${base}badges/`]);
    const titles = new Set();
    for (const url of urls) {
      expect(url.startsWith(base), url).toBe(true);
      const response = await fetch(url);
      const [type, body] = [response.headers.get('content-type'), await response.text()];
      // An error badge has status 200 too, but may not be stored.
      expect([response.status, response.headers.get('cache-control')], url).toEqual([
        200,
        expect.stringMatching(/^public/),
      ]);
      if (type.startsWith('text/html')) for (const next of await urlsOn(page, url)) urls.add(next);
      else expect(type, url).toMatch(/^image\/|atom/);
      titles.add(/aria-label="([^"]*): \d+"/.exec(body)?.[1]);
    }
    expect([...titles]).toEqual(expect.arrayContaining(MOUNTS));
    expect([...urls].filter((url) => /status\/[^/]+$/.test(url)).length).toBeGreaterThanOrEqual(3);
    await Promise.all([page.close(), proxy.stop(), gateway.stop()]);
  });
});
