import { MINUTE, SECOND } from '../../lib/duration.ts';
import type { Query } from '../../prometheus/queries.ts';
import type { InstantResult } from '../../prometheus/series.ts';
import type { ServiceBlock } from '../block.ts';
import { type Identity, identify } from '../services/identity.ts';
import { currentQuery, PART_LABEL } from './promql.ts';
import { appendSpan, joinSeverities, PENDING, stateOf, UP } from './severity.ts';
import { floorTo } from './spans.ts';
import type { State, Stretch } from './stretches.ts';

/** VictoriaMetrics hides the newest 30 seconds, and repeats older points in their place. */
const VISIBLE_AFTER = 30 * SECOND;

export interface CurrentService {
  identity: Identity;
  /** The severity of its newest samples. */
  severity: number;
  /** The severity of the time since the last whole minute that pieces can hold. */
  lately: number;
  latencyMs?: number;
  certificateDays?: number;
}

/** The services of one block that have a sample within `lookback`. */
export interface Current {
  at: number;
  services: ReadonlyMap<string, CurrentService>;
}

/** The end of the newest minute that can be read as a piece. */
export function edgeAt(now: number): number {
  return floorTo(now - VISIBLE_AFTER, MINUTE);
}

function servicesIn({ samples }: InstantResult, block: ServiceBlock): Map<string, CurrentService> {
  const { nameLabel, groupLabel = '', downWhen } = block;
  const members = new Map<string, { identity: Identity; parts: Record<string, number> }>();
  for (const { labels, value } of samples) {
    const key = JSON.stringify([labels[nameLabel], labels[groupLabel]]);
    const identity = members.get(key)?.identity ?? identify(block, labels);
    if (!identity || !Number.isFinite(value)) continue;
    members.set(key, { identity, parts: { ...members.get(key)?.parts, [labels[PART_LABEL] ?? '']: value } });
  }

  const services = new Map<string, CurrentService>();
  for (const { identity, parts } of members.values()) {
    if (parts.state === undefined) continue;
    const other = services.get(identity.key);
    const certificates = [parts.certificate, other?.certificateDays].filter((days) => days !== undefined);
    services.set(identity.key, {
      identity,
      severity: joinSeverities(parts.state, other?.severity ?? Number.NaN, downWhen),
      lately: joinSeverities(parts.lately ?? UP, other?.lately ?? Number.NaN, downWhen),
      latencyMs: parts.latency ?? other?.latencyMs,
      certificateDays: certificates.length > 0 ? Math.min(...certificates) : undefined,
    });
  }
  return services;
}

/** For the query cache, which gives it the `ttl` and the last good value that every other query has. */
export function currentStateQuery(block: ServiceBlock): Query<Current> {
  return {
    key: `status ${JSON.stringify(block)}`,
    promql: currentQuery(block, MINUTE),
    async run(client, now) {
      const at = floorTo(now, SECOND);
      const result = await client.instant(currentQuery(block, at - edgeAt(at)), now / SECOND);
      return { at, services: servicesIn(result, block) };
    },
    bytes: ({ services }) => 600 * services.size,
  };
}

/** The end of a timeline, from the newest piece until `at`. Its last stretch has the current state. */
export function currentStretches({ severity, lately }: CurrentService, at: number, before?: State): Stretch[] {
  const stretches: Stretch[] = [];
  const state = stateOf(severity);
  // Whatever went before, the last second has the current state.
  const span = { from: edgeAt(at), to: at - SECOND };
  const isRecovering = state !== 'down' && (before === 'down' || state !== 'up');
  appendSpan(stretches, span, lately > PENDING ? lately : severity, isRecovering ? 'start' : 'end');
  appendSpan(stretches, { from: span.to, to: at }, severity, 'end');
  return stretches;
}
