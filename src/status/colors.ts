import type { Thresholds } from './config.ts';
import type { Certificate } from './observed-service.ts';

const SCALE = ['brightgreen', 'green', 'yellowgreen', 'yellow', 'orange'];

export const STATE_COLORS = {
  up: 'brightgreen',
  degraded: 'orange',
  down: 'red',
  pending: 'yellow',
  maintenance: 'blue',
  unknown: 'lightgrey',
};

export function uptimeColor(percent: number, { uptime }: Thresholds): string {
  return SCALE[uptime.findIndex((least) => percent >= least)] ?? 'red';
}

export function latencyColor(milliseconds: number, { latencyMs }: Thresholds): string {
  return SCALE[latencyMs.findIndex((most) => milliseconds <= most)] ?? 'red';
}

export function certificateColor(
  { days, isExpired }: Certificate,
  { certDays }: Thresholds,
): 'green' | 'yellow' | 'red' {
  if (isExpired) return 'red';
  return (['green', 'yellow'] as const)[certDays.findIndex((limit) => days > limit)] ?? 'red';
}
