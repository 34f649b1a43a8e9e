// Finds what a status page can be made from.

import { DAY, SECOND } from '../lib/duration.ts';
import type { PrometheusClient } from '../prometheus/client.ts';
import type { Labels } from '../prometheus/series.ts';
import { publicText } from '../status/services/addresses.ts';
import { suggestNames } from '../status/services/suggest-names.ts';
import { SOURCES, type SourceName } from '../status/sources.ts';

/** Prometheus keeps 15 days unless it is told otherwise, and a new one soon fills 14. */
const USUAL_DAYS = 14;
const LONG_DAYS = 30;

export interface Prober {
  name: string;
  source: SourceName;
  match: string;
  nameLabel?: string;
  /** The names for services that would otherwise share one. */
  names?: Record<string, string>;
}

export interface StatusPage {
  probers: Prober[];
  days: number;
  /** Otherwise the section is written as a comment. */
  isPublished: boolean;
}

/** The selectors name no job or target, so that a new probe appears by itself. */
const BLACKBOX: Prober = { name: 'blackbox_exporter', source: 'blackbox', match: '{instance!=""}' };
const OTHER_PROBERS: Prober[] = [
  { name: 'Gatus', source: 'gatus', match: '{name!=""}' },
  // Its group monitors would look like services.
  { name: 'Uptime Kuma', source: 'uptime-kuma', match: '{monitor_name!="", monitor_type!="group"}' },
];
/** Grafana Alloy gives all its probes one `instance`, and puts the name of each into `job`, after this. */
const ALLOY_JOB = 'integrations/blackbox/';
/** Where `instance` is the exporter's own address, one of these may hold what is probed. */
const TARGET_LABELS = ['target', 'job'];

function statesOf({ source, match }: Prober): string {
  return SOURCES[source].state + match;
}

/** The service sets for blackbox probes, each with a label that tells its probes apart. */
async function blackboxProbers(client: PrometheusClient): Promise<Prober[]> {
  const { samples } = await client.instant(`count by (instance, ${TARGET_LABELS.join(', ')}) (${statesOf(BLACKBOX)})`);
  const others = samples.filter(({ labels }) => !labels.job?.startsWith(ALLOY_JOB));
  const countOf = (label: string): number => new Set(others.map(({ labels }) => labels[label])).size;
  const isExportersOwn = others.every(({ labels }) => /blackbox|:9115$/.test(labels.instance as string));
  // One site may well be probed by two jobs, such as one for HTTP and one for ICMP.
  const tellsApart = (label: string): boolean =>
    others.every(({ labels }) => labels[label]) &&
    countOf(label) > countOf('instance') &&
    (label !== 'job' || isExportersOwn);
  const plain = { ...BLACKBOX, nameLabel: TARGET_LABELS.find(tellsApart) };
  if (others.length === samples.length) return [plain];
  return [
    { ...plain, match: `{instance!="", job!~"${ALLOY_JOB}.+"}` },
    { name: 'Grafana Alloy', source: 'blackbox', match: `{job=~"${ALLOY_JOB}.+"}`, nameLabel: 'job' },
  ];
}

function namesOf({ source, nameLabel = SOURCES[source].nameLabel }: Prober, series: Labels[]): Record<string, string> {
  const jobs = series.flatMap(({ job }) =>
    job?.startsWith(ALLOY_JOB) ? [[job, publicText(job.slice(ALLOY_JOB.length), 'job')]] : [],
  );
  return { ...suggestNames({ ...SOURCES[source], nameLabel }, series), ...Object.fromEntries(jobs) };
}

/** Undefined where nothing is probed. A page that is not published gets no `names`, since those hold addresses. */
export async function findStatusPage(client: PrometheusClient, isPublished: boolean): Promise<StatusPage | undefined> {
  const probers: Prober[] = [];
  for (const prober of [...(await blackboxProbers(client)), ...OTHER_PROBERS]) {
    const source = SOURCES[prober.source];
    const labels = isPublished ? [prober.nameLabel ?? source.nameLabel, source.groupLabel].filter(Boolean) : [];
    const { samples } = await client.instant(`count by (${labels.join(', ')}) (${statesOf(prober)})`);
    if (samples.length === 0) continue;
    const names = namesOf(
      prober,
      samples.map((sample) => sample.labels),
    );
    probers.push(Object.keys(names).length > 0 ? { ...prober, names } : prober);
  }
  if (probers.length === 0) return undefined;

  const anyProbe = probers.map((prober) => `count(${statesOf(prober)})`).join(' or ');
  // VictoriaMetrics can be set to refuse a time before its retention.
  const past = await client
    .instant(anyProbe, Math.floor((Date.now() - (LONG_DAYS - 1) * DAY) / SECOND))
    .catch(() => undefined);
  return { probers, days: past?.samples.length ? LONG_DAYS : USUAL_DAYS, isPublished };
}
