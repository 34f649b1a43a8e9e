import type { ServiceState } from '../observed-service.ts';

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
  if (states.every((state) => state === 'no data')) return 'no data';
  return states.includes('down') && !states.includes('up') ? 'down' : 'degraded';
}

/** While anything cannot be read there is no all-clear, but bad news stands. `hasUnreadSet` is for services not listed. */
export function overallOf(
  services: readonly { state: ServiceState; isRetired: boolean }[],
  hasUnreadSet = false,
): Overall {
  const states = services.filter(({ isRetired }) => !isRetired).map(({ state }) => state);
  const counted = states.filter((state) => state !== 'maintenance');
  const readable = counted.filter((state) => state !== 'unknown');
  const state = overallState(readable, states.includes('maintenance'));
  const isBadNews = state === 'degraded' || state === 'down';
  return {
    state: !isBadNews && (hasUnreadSet || readable.length < counted.length) ? 'unknown' : state,
    up: counted.filter((state) => state === 'up').length,
    down: counted.filter((state) => state === 'down').length,
    total: counted.length,
  };
}
