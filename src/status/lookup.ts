// How long a request waits for history, and what an id means meanwhile.
import { AppError } from '../lib/errors.ts';
import { DEADLINE } from '../prometheus/query-cache.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { ObserveOptions, StatusMonitor } from './monitor.ts';
import type { Observation } from './observation.ts';
import type { ObservedService } from './observed-service.ts';
import { ownsPermanentId } from './services/ids.ts';

/** Left of the deadline for drawing the page, in milliseconds. */
const TIME_TO_RENDER = 300;

/** Waits as long as the request's client would. The answer expires with the current state, which changes with each query. */
export async function observe(
  monitor: StatusMonitor,
  queries: QueryContext,
  options: Omit<ObserveOptions, 'deadline'> & { deadline?: number },
): Promise<Observation> {
  const { cache } = queries;
  const patience = queries.isPatient() ? cache.queryTimeout : DEADLINE - TIME_TO_RENDER;
  const deadline = options.deadline ?? cache.clock.now() + patience;
  const observation = await monitor.observe((query) => queries.querySnapshot(query), { ...options, deadline });
  if (observation.isPartial) queries.markIncomplete();
  return observation;
}

/** For the commands, which wait for all history and fail without it. */
export async function observeFully(monitor: StatusMonitor, queries: QueryContext, reach: number): Promise<Observation> {
  const observation = await observe(monitor, queries, { reach, deadline: Infinity });
  if (!observation.isListWhole) throw observation.error ?? stillLoading();
  return observation;
}

export function stillLoading(): AppError {
  return new AppError('timeout', 'the status history is still being read');
}

/** The service that an id means. Undefined both if there is none and if that cannot be said yet. */
export function findService(observation: Observation, id: string): ObservedService | undefined {
  const listed = observation.listing.find(id);
  if (!listed) return undefined;
  const service = observation.service(listed);
  // A silent service may yet turn out to go on under a new token.
  const isOwnId = id === listed.permanentId && ownsPermanentId(listed) && service.state !== 'no data';
  return isOwnId || observation.isIdSettled(listed) ? service : undefined;
}

/** Whether an id that `findService` did not find certainly means nothing. */
export function isUnknownId(observation: Observation, id: string): boolean {
  return observation.isListWhole && !observation.listing.find(id) && !observation.passingError;
}
