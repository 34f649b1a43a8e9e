import { DAY, MINUTE, SECOND } from '../../lib/duration.ts';
import type { PrometheusClient } from '../../prometheus/client.ts';
import type { Labels } from '../../prometheus/series.ts';
import { expectGarbage } from '../../v8-tuning.ts';
import type { ServiceBlock } from '../block.ts';
import { type Identity, identify } from '../services/identity.ts';
import type { LatencySum } from './latency.ts';
import {
  coverageQuery,
  faultsQuery,
  latencyQuery,
  MASK_MINUTES,
  maskQuery,
  PART_LABEL,
  rosterQuery,
} from './promql.ts';
import { appendSpan, joinSeverities, PENDING, UP } from './severity.ts';
import type { Span } from './spans.ts';
import type { Stretch } from './stretches.ts';

/** Runs one query. It is how queries get queued, counted and logged. */
export type RunQuery = <Result>(promql: string, ask: (client: PrometheusClient) => Promise<Result>) => Promise<Result>;

/** A day or less. Both ends are multiples of `step`, so a backend that aligns ranges moves nothing. */
export interface Piece extends Span {
  /** A minute or an hour: the length of its latency sums. */
  step: number;
}

/** What a piece says of one service. */
export interface ServicePiece {
  identity: Identity;
  stretches: Stretch[];
  latency: LatencySum[];
}

export interface Sighting {
  identity: Identity;
  certificateExpiry?: number;
}

/** The series that share a name label and a group label. `names` can make one service of several. */
interface Member {
  identity: Identity;
  /** For each minute of the piece, after one for the minute before it. NaN is unknown. */
  severities: Float32Array;
  /** The mean of each step, or NaN. */
  latency: Float32Array;
}

function memberKey({ nameLabel, groupLabel = '' }: ServiceBlock, labels: Labels): string {
  return JSON.stringify([labels[nameLabel], labels[groupLabel]]);
}

function stretchesOf(members: readonly Member[], { downWhen }: ServiceBlock, piece: Piece): Stretch[] {
  const severities = members
    .map((member) => member.severities)
    .reduce((joined, next) => joined.map((one, minute) => joinSeverities(one, next[minute] as number, downWhen)));
  const stretches: Stretch[] = [];
  for (let first = 1, next = 2; first < severities.length; first = next++) {
    const severity = severities[first] as number;
    if (Number.isNaN(severity)) continue;
    while (Number.isInteger(severity) && severities[next] === severity) next++;
    const span = { from: piece.from + (first - 1) * MINUTE, to: piece.from + (next - 1) * MINUTE };
    // Failures that follow a failing minute are most likely the end of its outage.
    appendSpan(stretches, span, severity, (severities[first - 1] as number) > PENDING ? 'start' : 'end');
  }
  return stretches;
}

/** Each mean weighs as much as the minutes of its step that were up. */
function latencyOf({ latency, severities }: Member, { from, step }: Piece): LatencySum[] {
  const minutes = step / MINUTE;
  const sums: LatencySum[] = [];
  latency.forEach((mean, index) => {
    if (!Number.isFinite(mean)) return;
    let upMinutes = 0;
    for (let minute = 1; minute <= minutes; minute++) if (severities[index * minutes + minute] === UP) upMinutes++;
    const count = Math.max(1, upMinutes);
    sums.push({ from: from + index * step, total: mean * count, count });
  });
  return sums;
}

/** Objects are made for one service at a time, as the caller asks for it. */
function* byService(members: Iterable<Member>, block: ServiceBlock, piece: Piece): Generator<ServicePiece> {
  const services = new Map<string, [Member, ...Member[]]>();
  for (const member of members)
    services.set(member.identity.key, [member, ...(services.get(member.identity.key) ?? [])]);
  for (const group of services.values()) {
    yield {
      identity: group[0].identity,
      stretches: stretchesOf(group, block, piece),
      latency: group.flatMap((member) => latencyOf(member, piece)),
    };
    expectGarbage(group.length * group[0].severities.byteLength);
  }
}

/**
 * Takes three queries: when a sample held, which of those minutes were not up, and latency. Gaps in the data take a
 * fourth, and a piece without any data takes only the first.
 */
export async function readPiece(run: RunQuery, block: ServiceBlock, piece: Piece): Promise<Iterable<ServicePiece>> {
  const members = new Map<string, Member>();
  const minuteAt = (start: number): number => (start - piece.from) / MINUTE + 1;

  /** Each point is about the step that it ends. `onPoint` gets that step's start. */
  const read = (
    promql: string,
    { from, to, step }: Piece,
    memberOf: (labels: Labels) => Member | undefined,
    onPoint: (member: Member, start: number, value: number) => void,
  ): Promise<void> =>
    run(promql, (client) =>
      client.range(promql, { start: (from + step) / SECOND, end: to / SECOND, step: step / SECOND }, (series) => {
        const member = memberOf(series.labels);
        if (!member) return;
        series.times.forEach((time, index) => {
          onPoint(member, time * SECOND - step, series.values[index] as number);
        });
      }),
    );
  const knownMember = (labels: Labels): Member | undefined => members.get(memberKey(block, labels));
  const newMember = (labels: Labels): Member | undefined => {
    const identity = identify(block, labels);
    if (!identity) return undefined;
    const severities = new Float32Array(minuteAt(piece.to)).fill(Number.NaN);
    const member = {
      identity,
      severities,
      latency: new Float32Array((piece.to - piece.from) / piece.step).fill(Number.NaN),
    };
    members.set(memberKey(block, labels), member);
    return member;
  };

  const step = Math.min(piece.step, MASK_MINUTES * MINUTE);
  const patchy = { from: Infinity, to: -Infinity, step };
  await read(coverageQuery(block, step), { ...piece, step }, newMember, (member, start, minutes) => {
    if (minutes * MINUTE >= step) {
      member.severities.fill(UP, minuteAt(start), minuteAt(start + step));
      return;
    }
    patchy.from = Math.min(patchy.from, start);
    patchy.to = Math.max(patchy.to, start + step);
  });
  if (members.size === 0) return [];
  if (patchy.from < patchy.to) {
    await read(maskQuery(block), patchy, knownMember, (member, start, mask) => {
      for (let bit = 0; bit < MASK_MINUTES; bit++) {
        if ((Math.round(mask) >> bit) & 1) member.severities[minuteAt(start) + bit] = UP;
      }
    });
  }

  const withMinuteBefore = { from: piece.from - MINUTE, to: piece.to, step: MINUTE };
  await read(faultsQuery(block), withMinuteBefore, knownMember, (member, start, severity) => {
    member.severities[minuteAt(start)] = severity;
  });
  await read(latencyQuery(block, piece.step), piece, knownMember, (member, start, value) => {
    member.latency[(start - piece.from) / piece.step] = value;
  });
  return byService(members.values(), block, piece);
}

/** The services that had a sample in the span. This is far cheaper than a piece, so the list of services is whole early. */
export async function readRoster(run: RunQuery, block: ServiceBlock, { from, to }: Span): Promise<Sighting[]> {
  const promql = rosterQuery(block, to - from);
  const { samples } = await run(promql, (client) => client.instant(promql, to / SECOND));
  const sightings = new Map<string, Sighting>();
  const expiries = new Map<string, number>();
  for (const { labels, value } of samples) {
    const identity = identify(block, labels);
    if (!identity) continue;
    if (labels[PART_LABEL] === 'seen') sightings.set(memberKey(block, labels), { identity });
    else if (Number.isFinite(value)) expiries.set(memberKey(block, labels), to + value * DAY);
  }
  return [...sightings].map(([key, { identity }]) => ({ identity, certificateExpiry: expiries.get(key) }));
}
