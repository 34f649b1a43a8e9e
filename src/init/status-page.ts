// Finds what a status page can be made from.
import { DAY, SECOND } from '../lib/duration.ts';
import type { PrometheusClient } from '../prometheus/client.ts';
import { suggestNames } from '../status/services/suggest-names.ts';
import { SOURCES, type SourceName } from '../status/sources.ts';

/** Prometheus keeps 15 days unless it is told otherwise, and a new one soon fills 14. */
const USUAL_DAYS = 14;
const LONG_DAYS = 30;

export interface Prober {
  name: string;
  source: SourceName;
  match: string;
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
const PROBERS: Prober[] = [
  { name: 'blackbox_exporter', source: 'blackbox', match: '{instance!=""}' },
  { name: 'Gatus', source: 'gatus', match: '{name!=""}' },
  // Its group monitors would look like services.
  { name: 'Uptime Kuma', source: 'uptime-kuma', match: '{monitor_name!="", monitor_type!="group"}' },
];

function statesOf({ source, match }: Prober): string {
  return SOURCES[source].state + match;
}

/** Undefined where nothing is probed. A page that is not published gets no `names`, since those hold addresses. */
export async function findStatusPage(client: PrometheusClient, isPublished: boolean): Promise<StatusPage | undefined> {
  const probers: Prober[] = [];
  for (const prober of PROBERS) {
    const source = SOURCES[prober.source];
    const labels = isPublished ? [source.nameLabel, source.groupLabel].filter(Boolean) : [];
    const { samples } = await client.instant(`count by (${labels.join(', ')}) (${statesOf(prober)})`);
    if (samples.length === 0) continue;
    const names = suggestNames(
      source,
      samples.map((sample) => sample.labels),
    );
    probers.push(Object.keys(names).length > 0 ? { ...prober, names } : prober);
  }
  if (probers.length === 0) return undefined;

  const anyProbe = probers.map((prober) => `count(${statesOf(prober)})`).join(' or ');
  const { samples } = await client.instant(anyProbe, Math.floor((Date.now() - (LONG_DAYS - 1) * DAY) / SECOND));
  return { probers, days: samples.length > 0 ? LONG_DAYS : USUAL_DAYS, isPublished };
}
