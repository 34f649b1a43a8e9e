import { median } from '../../src/lib/numbers.ts';
import { flood, type Load, type NextRequest } from './load.ts';
import { processorTime } from './measure.ts';
import type { Server } from './reference-servers.ts';

export const ROUNDS = 9;
export const ROUND_SECONDS = 1;
/** V8 compiles the hot code anew after connections have first closed, and after a cached answer has first expired. */
const WARM_UP_ROUNDS = 6;
const WARM_UP_SECONDS = 2;

export interface Round extends Load {
  /** The server's processor time for a request, in microseconds. The generator's own speed does not enter into it. */
  cost: number;
}

/** A server, and what it is asked. */
export interface Contender {
  server: Server;
  path: string;
  next?: NextRequest;
}

async function round({ server, path, next }: Contender): Promise<Round> {
  const before = processorTime(server);
  const load = await flood(server.url + path, ROUND_SECONDS, next);
  if (load.failed > 0) throw new Error(`${load.failed} requests for ${path} failed`);
  return { ...load, cost: (processorTime(server) - before) / load.requests };
}

/** Puts the contenders under load in turn, so that all meet the same noise. One that is undefined gets no rounds. */
export async function alternate<Name extends string>(
  contenders: Record<Name, Contender | undefined>,
): Promise<Record<Name, Round[]>> {
  const all = Object.entries<Contender | undefined>(contenders).map(([name, contender]) => ({
    name,
    contender,
    rounds: [] as Round[],
  }));
  const present = all.flatMap(({ contender }) => contender ?? []);
  for (let count = 0; count < WARM_UP_ROUNDS; count++) {
    await Promise.all(present.map(({ server, path, next }) => flood(server.url + path, WARM_UP_SECONDS, next)));
  }
  for (let count = 0; count < ROUNDS; count++) {
    for (const { contender, rounds } of all) if (contender) rounds.push(await round(contender));
  }
  return Object.fromEntries(all.map(({ name, rounds }) => [name, rounds])) as Record<Name, Round[]>;
}

/** The median of the rounds' ratios of speed. It is NaN if the other had no rounds. */
export function shareOf(own: Round[], other: Round[]): number {
  return median(own.map(({ perSecond }, index) => perSecond / (other[index]?.perSecond ?? Number.NaN)));
}

export function middle(rounds: Round[], figure: keyof Round): number {
  return rounds.length === 0 ? Number.NaN : median(rounds.map((one) => one[figure]));
}
