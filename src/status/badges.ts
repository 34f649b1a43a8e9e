import { type BadgeData, noData } from '../badges/value.ts';
import type { Overall, Service } from './services.ts';

const STATE_COLORS = { up: 'brightgreen', degraded: 'orange', down: 'red', pending: 'yellow', maintenance: 'blue' };
const SCALE = ['brightgreen', 'green', 'yellowgreen', 'yellow', 'orange'];
const UPTIME_AT_LEAST = [99.99, 99.9, 99.5, 98, 95];
const LATENCY_AT_MOST = [50, 200, 300, 500, 750];

export function uptimeColor(percent: number): string {
  return SCALE[UPTIME_AT_LEAST.findIndex((least) => percent >= least)] ?? 'red';
}

export function healthBadge({ name, state }: Service): BadgeData {
  return state === 'no data' ? noData(name) : { label: name, message: state, color: STATE_COLORS[state] };
}

export function overallBadge(label: string, { state, up, total }: Overall): BadgeData {
  if (state === 'no data') return noData(label);
  return { label, message: state === 'degraded' ? `degraded ${up}/${total}` : state, color: STATE_COLORS[state] };
}

export function uptimeBadge({ name }: Service, window: string, percent: number | undefined): BadgeData {
  const label = `${name} uptime ${window}`;
  return percent === undefined
    ? noData(label)
    : { label, message: `${percent}%`, color: uptimeColor(percent), result: percent };
}

export function latencyBadge({ name }: Service, window: string, milliseconds: number | undefined): BadgeData {
  const label = `${name} latency ${window}`;
  if (milliseconds === undefined) return noData(label);
  const color = SCALE[LATENCY_AT_MOST.findIndex((most) => milliseconds <= most)] ?? 'red';
  return { label, message: `${milliseconds}ms`, color, result: milliseconds };
}

export function certificateBadge({ name }: Service, days: number | undefined): BadgeData {
  const label = `${name} certificate`;
  if (days === undefined) return noData(label);
  const warning = days > 7 ? 'yellow' : 'red';
  return { label, message: `${days}d`, color: days > 14 ? 'green' : warning, result: days };
}
