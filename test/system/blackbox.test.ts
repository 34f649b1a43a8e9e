import { renameSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { scrapeJob, startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { startBlackbox } from '../support/blackbox.ts';
import { openPage, seriousFindings } from '../support/browser.ts';
import { certificate, listening } from '../support/servers.ts';
import { said } from '../support/xml.ts';

test("replacing a target's labels in mid-run gives no false outage and no false up", async () => {
  const { port } = await startBlackbox();
  const web = await listening(
    http.createServer((request, response) => response.writeHead(request.url === '/good' ? 200 : 500).end()),
  );
  const targetsFile = join(scratchFolder(), 'targets.json');
  function probeFrom(pod, paths) {
    const groups = Object.entries(paths).map(([instance, path]) => ({
      targets: [`127.0.0.1:${port}`],
      labels: { instance, pod, __param_target: `${web.url}/${path}` },
    }));
    writeFileSync(`${targetsFile}.new`, JSON.stringify(groups));
    renameSync(`${targetsFile}.new`, targetsFile);
  }
  probeFrom('old', { Steady: 'good', Broken: 'good', Fixed: 'bad' });
  const job = { job_name: 'probes', metrics_path: '/probe', params: { module: ['http'] } };
  const prometheus = await startPrometheus({
    scrapeConfigs: [{ ...job, file_sd_configs: [{ files: [targetsFile] }] }],
  });
  // Each `downWhen` is the one under which the old series would decide for as long as its last sample holds.
  const sets = [
    { source: 'blackbox', match: '{instance="Broken"}', downWhen: 'all' },
    { source: 'blackbox', match: '{instance=~"Fixed|Steady"}', downWhen: 'any' },
  ];
  const config = writeConfig({ cache: { ttl: '200ms' }, status: { days: 1, services: sets } });
  const gateway = await startPromshield(config, { PROMETHEUS_URL: prometheus.url });
  const services = async () => (await (await fetch(`${gateway.url}/status?format=json`)).json()).services;
  const statesBecome = (states) =>
    waitFor(states, async () => (await services()).map(({ name, state }) => `${name} ${state}`).join() === states);

  // A series has an interval to miss only from its second sample on.
  await waitFor('two scrapes of each target', async () => {
    const query = encodeURIComponent('count_over_time(probe_success[5m]) >= 2');
    return (await (await fetch(`${prometheus.url}/api/v1/query?query=${query}`)).json()).data.result.length === 3;
  });
  await statesBecome('Broken up,Fixed down,Steady up');
  probeFrom('new', { Steady: 'good', Broken: 'bad', Fixed: 'good' });
  await statesBecome('Broken down,Fixed up,Steady up');
  expect(await services()).toMatchObject([
    { outages: [{ end: null }] },
    { outages: [{ end: expect.any(String) }] },
    { outages: [], uptime: 100 },
  ]);
  await Promise.all([gateway.stop(), prometheus.stop()]);
});

test('stopping a probed server starts an outage on the open page, and starting it ends it', async () => {
  const { cert, key, certFile } = certificate(20);
  const answer = (_, response) => response.end();
  const webServer = http.createServer(answer);
  const web = await listening(webServer);
  const secure = await listening(https.createServer({ cert, key }, answer), 'https');
  const plain = await listening(net.createServer((socket) => socket.on('error', () => {}).end()));
  const targets = { Web: ['http', web.url], Secure: ['http', secure.url], Plain: ['tcp', `127.0.0.1:${plain.port}`] };

  const { port } = await startBlackbox({
    http: { prober: 'http', http: { preferred_ip_protocol: 'ip4', tls_config: { ca_file: certFile } } },
    tcp: { prober: 'tcp', tcp: { preferred_ip_protocol: 'ip4' } },
  });
  const scrapeConfigs = Object.entries(targets).map(([name, [module, target]]) =>
    scrapeJob(name, port, {
      metrics_path: '/probe',
      params: { module: [module], target: [target] },
      relabel_configs: [{ target_label: 'instance', replacement: target }],
    }),
  );
  const prometheus = await startPrometheus({ scrapeConfigs });
  const names = Object.fromEntries(Object.entries(targets).map(([name, [, target]]) => [target, name]));
  const config = writeConfig({
    cache: { ttl: '200ms' },
    status: { services: [{ source: 'blackbox', match: '{job=~".+"}', names }] },
  });
  const gateway = await startPromshield(config, { PROMETHEUS_URL: prometheus.url });
  const badge = async (path) => said(await (await fetch(`${gateway.url}/status/${path}`)).text());
  const states = async () => (await Promise.all(['web', 'secure', 'plain'].map((id) => badge(`${id}/health`)))).join();

  await waitFor('the first probes', async () => (await states()) === 'Web: up,Secure: up,Plain: up');
  expect(await badge('secure/cert')).toBe('Secure certificate: 19d');
  expect(await badge('web/cert')).toBe('Web certificate: no data');
  expect(await badge('plain/latency/1h')).toMatch(/: [\d.]+ms$/);

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page, complaints } = await openPage(browser);
  await page.clock.install();
  await page.goto(`${gateway.url}/status`);
  await page.evaluate(() => Object.assign(globalThis, { isSameDocument: true }));
  const headlineBecomes = async (text) => {
    await page.clock.fastForward(15_000);
    await page.getByText(text, { exact: true }).waitFor();
  };
  await headlineBecomes('All services are up');

  web.stop();
  await waitFor('the probe to fail', async () => (await states()) === 'Web: down,Secure: up,Plain: up');
  expect(await badge('health')).toBe('Status: degraded 2/3');
  await headlineBecomes('Web is down');
  expect(await page.locator('.word').allTextContents()).toEqual(['up', 'up', 'down']);
  expect(await page.locator('.outages li').allTextContents()).toEqual([
    expect.stringMatching(/^Web has been down.*Ongoing$/s),
  ]);
  expect(await seriousFindings(page)).toEqual([]);

  webServer.listen(web.port, '127.0.0.1');
  await waitFor('the probe to pass', async () => (await states()) === 'Web: up,Secure: up,Plain: up');
  await headlineBecomes('All services are up');
  expect(await page.locator('.outages li').allTextContents()).toEqual([
    expect.stringMatching(/^Web was down.*Resolved$/s),
  ]);
  expect(complaints).toEqual([]);
  expect(await page.evaluate(() => globalThis.isSameDocument)).toBe(true);

  await prometheus.stop();
  await waitFor('the result to expire', async () => (await fetch(`${gateway.url}/status/health`)).headers.has('age'));
  await headlineBecomes('Current status unknown');
  await gateway.stop();
  await headlineBecomes('This page cannot reach its server.');
});
