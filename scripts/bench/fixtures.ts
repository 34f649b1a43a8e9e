import { stringify } from 'yaml';
import { iconNames } from '../../src/drawing/icons.ts';
import type { History, Prometheus } from '../lib/prometheus.ts';
import { type Promshield, writeConfig } from '../lib/promshield.ts';
import { RUNTIME, startMeasured } from './runtime.ts';

export const PLAIN_QUERY = 'sum(last_over_time(bench_load{node="node-0"}[1h]))';
export const FAMILY_SIZE = 1000;
export const SERVICE_COUNT = 200;

export function benchHistory(): History[] {
  const to = Math.floor(Date.now() / 1000);
  const lines = Array.from({ length: 100 }, (_, index): History => {
    const value = (time: number): number =>
      Math.round(100 * (20 + index / 2 + 9 * Math.sin(time / 5000 + index) + 4 * Math.sin(time))) / 100;
    return { series: `bench_load{node="node-${index}"}`, from: to - 86_400, to, step: 120, value };
  });
  const members = Array.from(
    { length: FAMILY_SIZE },
    (_, index): History => ({ series: `bench_member{pod="pod-${index}"}`, from: to, to, step: 1, value: () => index }),
  );
  return [...lines, ...members];
}

/** A month of probes, which go on past now. Each service is down for a few minutes a week. */
export function serviceHistory(): History[] {
  const now = Math.floor(Date.now() / 1000);
  return Array.from({ length: SERVICE_COUNT }, (_, index) => ({
    series: `probe_success{instance="site-${index}"}`,
    from: now - 30 * 86_400,
    to: now + 3600,
    step: 140,
    value: (time) => Number((time / 140 + 20 * index) % 4320 >= 3),
  }));
}

/** `count` entries and graphs, each with a query of its own, and with templates, CEL and icons among them. */
export function benchConfig(count: number, more: object = {}): object {
  const icons = iconNames().filter((_, index) => index % 100 === 0);
  const colors = [{ color: 'green', max: 35 }, { color: 'orange', max: 75 }, { color: 'red' }];
  const kinds = [
    (): object => ({ colors, suffix: '%' }),
    (index: number): object => ({ colors, valueTemplate: `{{round result 1}} of ${index}` }),
    (index: number): object => ({
      valueExpr: `humanize(result) + " of ${index}"`,
      colorExpr: 'result < 50 ? "green" : "red"',
      icon: icons[index % icons.length],
    }),
  ];
  const fixed = [
    { name: 'plain', query: PLAIN_QUERY, colors, suffix: '%' },
    { name: 'family', query: 'last_over_time(bench_member[1h])', each: 'pod', colors, suffix: '%' },
  ];
  const graphs = [
    { id: 'five', query: 'last_over_time(bench_load{node=~"node-[0-4]"}[1h])', maxDuration: '1d' },
    { id: 'hundred', query: 'bench_load', maxDuration: '1d' },
  ];
  const varied = Array.from({ length: count - fixed.length - graphs.length }, (_, index) => ({
    name: `entry${index}`,
    query: `${PLAIN_QUERY} + ${index}`,
    ...kinds[index % kinds.length]?.(index),
  }));
  return { hideAll: false, metrics: [...fixed, ...varied], graphs, ...more };
}

/** That config as people write it, in block style. */
/** The card `table`, sorted by its first column. Its columns take turns at being a percentage, a size and words. */
export function tableConfig(query: string, columnCount: number): { badges: object[]; cards: object[] } {
  const kinds = [
    { unit: 'percent', colors: [{ color: 'green', max: 60 }, { color: 'red' }] },
    { unit: 'bytes' },
    { prefix: 'Model ' },
  ];
  const badges = Array.from({ length: columnCount }, (_, index) => ({
    id: `column${index}`,
    query: `${query} / ${100 + index}`,
    each: 'pod',
    ...kinds[index % kinds.length],
  }));
  return { badges, cards: [{ id: 'table', layout: 'table', items: badges.map(({ id }) => id), sort: 'column0' }] };
}

export function benchYaml(count: number, more: object = {}): string {
  return stringify(benchConfig(count, more), { aliasDuplicateObjects: false });
}

export async function fetchBody(url: string): Promise<string> {
  const response = await fetch(url, { headers: { 'accept-encoding': 'identity' } });
  const body = await response.text();
  // An image says 200 whatever happened, but only a good answer has an ETag.
  if (!response.headers.has('etag')) throw new Error(`${url} failed: ${body.slice(0, 300)}`);
  return body;
}

/** A gateway that has served every entry and loaded every part but PNG, as one in real use has. */
export async function startWarm(
  prometheus: Prometheus,
  count = 300,
  variables: Record<string, string> = {},
  more: object = {},
  runtime = RUNTIME,
): Promise<Promshield & { configFile: string }> {
  const configFile = writeConfig(benchYaml(count, more));
  const gateway = await startMeasured(configFile, { PROMETHEUS_URL: prometheus.url, ...variables }, runtime);
  const paths = [
    '',
    'plain',
    'badges/family/pod-1',
    'graphs/five',
    ...Array.from({ length: count - 4 }, (_, index) => `badges/entry${index}`),
  ];
  for (const path of paths) await fetchBody(`${gateway.url}/${path}`);
  await (await fetch(`${gateway.healthUrl}/metrics`)).text();
  return { ...gateway, configFile };
}
