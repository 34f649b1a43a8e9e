import type { ServiceState } from '../observation.ts';

/** How all services, or one group's, are doing. */
export interface Overall {
  state: 'up' | 'degraded' | 'down' | 'maintenance' | 'no data' | 'unknown';
  up: number;
  down: number;
  /** Services in maintenance, and retired ones, are not counted. */
  total: number;
}

function overallState(states: readonly ServiceState[], hasMaintenance: boolean): Overall['state'] {
  if (states.length === 0) return hasMaintenance ? 'maintenance' : 'no data';
  if (states.every((state) => state === 'up')) return 'up';
  if (states.every((state) => state === 'unknown')) return 'unknown';
  if (states.every((state) => state === 'no data' || state === 'unknown')) return 'no data';
  return states.includes('down') && !states.includes('up') ? 'down' : 'degraded';
}

export function overallOf(services: readonly { state: ServiceState; isRetired: boolean }[]): Overall {
  const states = services.filter(({ isRetired }) => !isRetired).map(({ state }) => state);
  const counted = states.filter((state) => state !== 'maintenance');
  return {
    state: overallState(counted, states.includes('maintenance')),
    up: counted.filter((state) => state === 'up').length,
    down: counted.filter((state) => state === 'down').length,
    total: counted.length,
  };
}
