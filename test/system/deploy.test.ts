import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { getDeployTool } from '../../scripts/lib/get-deploy-tools.ts';
import { getPrometheus } from '../../scripts/lib/get-prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { readSettings } from '../../src/config/environment.ts';
import { Metrics } from '../../src/server/telemetry/metrics.ts';
import { baseWith, containerOf, find, kustomize, renderChart } from '../support/kubernetes.ts';
import { program } from '../support/servers.ts';

const COMPONENTS = readdirSync('deploy/kubernetes/components');
const { promtool } = await getPrometheus();

function expectSuccess(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Each case is [alert, series, their values a minute apart, the minute to look at, the labels it fires with or none]. */
function testRules({ groups }, cases) {
  const tests = cases.map(([alertname, series, minute, labels, summary]) => {
    const rule = groups[0].rules.find(({ alert }) => alert === alertname);
    const alerts = labels
      ? [{ exp_labels: { ...rule.labels, ...labels }, exp_annotations: summary ? { summary } : rule.annotations }]
      : [];
    return {
      interval: '1m',
      input_series: Object.entries(series).map(([name, values]) => ({ series: name, values })),
      alert_rule_test: [{ eval_time: `${minute}m`, alertname, exp_alerts: alerts }],
    };
  });
  expect(new Set(cases.map(([alert]) => alert)).size).toBe(groups[0].rules.length);
  expectSuccess(promtool, 'test', 'rules', writeConfig({ rule_files: [writeConfig({ groups })], tests }));
}

describe('Kubernetes', () => {
  const subsets = COMPONENTS.reduce((all, name) => all.flatMap((subset) => [subset, [...subset, name]]), [[]]);

  test.each([
    ...subsets.map((subset) => [`the base with [${subset}]`, () => baseWith(subset)]),
    ['the example', () => kustomize('deploy/kubernetes/example')],
  ])('%s builds, and routes the public port alone', (_, build) => {
    const objects = build();
    const container = containerOf(objects);
    const { server, health } = readSettings(Object.fromEntries(container.env.map(({ name, value }) => [name, value])));
    expect(container.ports).toEqual([
      { name: 'http', containerPort: server.port },
      { name: 'health', containerPort: health.port },
    ]);
    expect(find(objects, 'Service').spec.ports.map(({ targetPort }) => targetPort)).toEqual(['http']);
    expect(Object.keys(find(objects, 'ConfigMap').data)).toEqual(['config.yaml']);
    const routes = objects.filter(({ kind }) => kind === 'Ingress' || kind === 'HTTPRoute');
    expect(JSON.stringify(routes)).not.toMatch(/health|8888/);
  });

  test.each([
    ['the component', () => baseWith(['monitoring'])],
    ['the chart', () => renderChart({ serviceMonitor: { enabled: true } })],
  ])('the alert rules of %s fire when they should, on metrics that exist', async (_, build) => {
    const { spec } = find(build(), 'PrometheusRule');
    const target = 'job="promshield",namespace="lab",service="promshield-health"';
    const { text: exposed } = await new Metrics().scrape();
    for (const [name] of JSON.stringify(spec).matchAll(/promshield_\w+/g)) expect(exposed).toContain(`# TYPE ${name} `);
    const queries = (failed) => ({
      [`promshield_queries_total{${target},outcome="failed"}`]: `0+${failed}x30`,
      [`promshield_queries_total{${target},outcome="ok"}`]: '0+10x30',
    });
    testRules(spec, [
      ['PromshieldDown', { [`up{${target},pod="a"}`]: '0x10' }, 6, {}],
      ['PromshieldDown', { [`up{${target},pod="a"}`]: '0x10', [`up{${target},pod="b"}`]: '1x10' }, 6],
      ['PromshieldConfigRejected', { [`promshield_config_last_reload_successful{${target}}`]: '1 0x10' }, 7, {}],
      ['PromshieldConfigRejected', { [`promshield_config_last_reload_successful{${target}}`]: '0 0 1x10' }, 7],
      ['PromshieldQueriesFailing', queries(5), 20, {}],
      ['PromshieldQueriesFailing', queries(1), 20],
      ['PromshieldRedisAway', { [`promshield_redis_fallbacks_total{${target}}`]: '0+1x30' }, 20, {}],
      ['PromshieldRedisAway', { [`promshield_redis_fallbacks_total{${target}}`]: '0 9x30' }, 20],
    ]);
  });
});

describe('Compose', () => {
  const at = (file) => join('deploy/compose', file);

  test('each program accepts its config', () => {
    expectSuccess(promtool, 'check', 'config', at('prometheus/prometheus.yml'));
    expectSuccess(program('amtool'), 'check-config', at('alertmanager/alertmanager.yml'));
    expectSuccess(
      program('prometheus-blackbox-exporter', 'blackbox_exporter'),
      '--config.check',
      `--config.file=${at('blackbox/blackbox.yml')}`,
    );
  });

  test('the service-down rule fires after two minutes', () => {
    const series = { 'probe_success{service="Blog"}': '1 0x5' };
    testRules(parse(readFileSync(at('prometheus/rules.yml'), 'utf8')), [
      ['ServiceDown', series, 2],
      ['ServiceDown', series, 3, { service: 'Blog' }, 'Blog has been down for two minutes.'],
    ]);
  });

  test('Compose takes the file, mounts exist, targets are services, and only promshield is open to the network', () => {
    const project = expectSuccess(getDeployTool('docker-compose'), `--file=${at('compose.yaml')}`, 'config');
    const { services } = parse(project);
    const all = (key) => Object.values(services).flatMap((service) => service[key] ?? []);
    const mounts = all('volumes').filter(({ type }) => type === 'bind');
    expect(mounts.map(({ source }) => existsSync(source))).toEqual(Array(5).fill(true));
    expect(existsSync(join(services.promshield.build.context, 'Dockerfile'))).toBe(true);
    expect(all('ports').filter((port) => port.host_ip !== '127.0.0.1')).toEqual(services.promshield.ports);
    const hosts = [...readFileSync(at('prometheus/prometheus.yml'), 'utf8').matchAll(/([\w-]+):\d{4}/g)].map(
      ([, host]) => host,
    );
    expect(new Set(hosts)).toEqual(new Set(Object.keys(services)));
  });
});
