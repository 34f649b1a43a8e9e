import { groupBy } from '../lib/group-by.ts';
import { plural } from '../lib/text.ts';
import type { ServiceReport, StatusReport } from './report.ts';

export function summaryOf({ state, up, total, services }: StatusReport): [headline: string, explanation: string] {
  const resting = services.length > total ? `, and ${services.length - total} in maintenance` : '';
  const count = `${up} of ${plural(total, 'service')} up${resting}.`;
  const summaries: Record<StatusReport['state'], [string, string]> = {
    up: ['All services are up', count],
    degraded: ['Service is degraded', count],
    down: ['All services are down', count],
    maintenance: ['Under maintenance', 'Every service is in maintenance.'],
    'no data': ['No data', 'Prometheus has no recent checks for these services.'],
    unknown: ['Current status unknown', 'Prometheus is unavailable, so nothing can be said about right now.'],
  };
  return summaries[state];
}

export function timeText(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

export function groupsOf(services: readonly ServiceReport[]): [group: string, members: ServiceReport[]][] {
  return [...groupBy(services, ({ group }) => group)];
}
