import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getPrometheus } from '../../scripts/lib/get-prometheus.ts';
import { freePort, launch, scratchFolder } from '../../scripts/lib/processes.ts';
import { scrapeJob } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { promshield } from '../support/command.ts';
import { program } from '../support/servers.ts';

const PATIENCE = { timeout: 60_000, interval: 1000 };
const SEVERITIES = { Watchdog: 'none', DiskFull: 'critical', Noisy: 'warning', Hot: 'warning', Throttled: 'info' };

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), JSON.stringify(content));
  return folder;
}

async function startAlertmanager() {
  const port = await freePort();
  const cwd = folderWith({
    'alertmanager.yml': {
      // Alertmanager applies a silence or an inhibition to its metric only when it next looks at the group.
      route: { receiver: 'nobody', group_wait: '1s', group_interval: '1s' },
      receivers: [{ name: 'nobody' }],
      inhibit_rules: [{ source_matchers: ['severity="critical"'], target_matchers: ['severity="info"'] }],
    },
  });
  const args = [
    '--config.file=alertmanager.yml',
    '--storage.path=data',
    `--web.listen-address=127.0.0.1:${port}`,
    '--cluster.listen-address=',
  ];
  await launch(program('prometheus-alertmanager', 'alertmanager'), args, { cwd }, `http://127.0.0.1:${port}/-/ready`);
  return port;
}

async function startAlertingPrometheus(alertmanagerPorts) {
  const rules = Object.entries(SEVERITIES).map(([alert, severity]) => ({
    alert,
    expr: 'vector(1)',
    labels: { severity },
  }));
  const cwd = folderWith({
    'rules.yml': { groups: [{ name: 'lab', rules }] },
    'prometheus.yml': {
      global: { scrape_interval: '1s', evaluation_interval: '1s' },
      rule_files: ['rules.yml'],
      alerting: {
        alertmanagers: [{ static_configs: [{ targets: alertmanagerPorts.map((port) => `127.0.0.1:${port}`) }] }],
      },
      scrape_configs: alertmanagerPorts.map((port) => scrapeJob(`alertmanager-${port}`, port)),
    },
  });
  const address = `127.0.0.1:${await freePort()}`;
  const args = [
    '--config.file=prometheus.yml',
    '--storage.tsdb.path=data',
    `--web.listen-address=${address}`,
    '--rules.alert.resend-delay=1s',
  ];
  await launch((await getPrometheus()).prometheus, args, { cwd }, `http://${address}/-/ready`);
  return `http://${address}`;
}

test('alerts leaves out Watchdog, an inhibited alert and a silenced one, and counts two replicas once', async () => {
  const ports = [await startAlertmanager(), await startAlertmanager()];
  const url = await startAlertingPrometheus(ports);
  const file = join(scratchFolder(), 'config.yaml');
  const init = async () => (await promshield(['init', '--prometheus', url, '--force', '--config', file])).output;
  await expect.poll(init, PATIENCE).toMatch(/alerts +3 {2}\(1 Alertmanager\)/);

  for (const port of ports) {
    execFileSync(program('amtool'), [
      'silence',
      'add',
      'Noisy',
      '--comment=test',
      '--author=test',
      `--alertmanager.url=http://127.0.0.1:${port}`,
    ]);
  }
  const badge = async () =>
    (await (await testApp(readFileSync(file, 'utf8'), url)).json('/badges/alerts?format=shields')).message;
  await expect.poll(badge, PATIENCE).toBe('2');
});
