import { naturalOrder } from '../lib/text.ts';
import type { InstantResult, Labels } from '../prometheus/series.ts';
import { type Identity, identify, nameApart } from './naming.ts';
import type { StatusPlan } from './plan.ts';
import { type ServiceBlock, TAG_LABEL, VALUE_LABEL } from './promql.ts';
import type { ProbeState } from './sources.ts';

export type ServiceState = ProbeState | 'no data';

export interface Service extends Identity {
  id: string;
  state: ServiceState;
}

export interface Overall {
  state: 'up' | 'degraded' | 'down' | 'maintenance' | 'no data';
  up: number;
  /** Services in maintenance are not counted. */
  total: number;
}

/** Where a service's series disagree, the earliest of these wins. */
const WORST_FIRST: ServiceState[] = ['down', 'pending', 'maintenance', 'up', 'no data'];

/** Whose series this is, and which part of a measure it holds. */
export function ownerOf(
  { blocks }: StatusPlan,
  labels: Labels,
): (Identity & { part: string; block: ServiceBlock }) | undefined {
  const [index, part = ''] = labels[TAG_LABEL]?.split(' ') ?? [];
  const block = blocks[Number(index)];
  const written = block && labels[block.nameLabel];
  if (!block || !written) return undefined;
  return { ...identify(block, written, block.groupLabel && labels[block.groupLabel]), part, block };
}

function stateFrom({ source }: ServiceBlock, code: number): ServiceState {
  return code === 1 ? 'up' : (source.otherStates?.[code] ?? 'down');
}

/** All services, in the order of the config's blocks, then by group and name. */
export function listServices(plan: StatusPlan, state: InstantResult, roster: InstantResult): Service[] {
  const found = new Map<string, Identity & { state: ServiceState }>();
  const groupRanks = new Map<string, number>();
  for (const { labels } of [...state.samples, ...roster.samples]) {
    const owner = ownerOf(plan, labels);
    if (!owner) continue;
    const { key, name, group, part, block } = owner;
    const states = [
      found.get(key)?.state,
      part === 'state' ? stateFrom(block, Number(labels[VALUE_LABEL])) : 'no data',
    ];
    found.set(key, { key, name, group, state: WORST_FIRST.find((one) => states.includes(one)) as ServiceState });
    groupRanks.set(group, Math.min(groupRanks.get(group) ?? Infinity, plan.blocks.indexOf(block)));
  }
  const rank = ({ group }: Service): number => groupRanks.get(group) ?? 0;
  return nameApart(found.values()).sort(
    (left, right) =>
      rank(left) - rank(right) || naturalOrder(left.group, right.group) || naturalOrder(left.name, right.name),
  );
}

export function overallOf(services: readonly { state: string }[]): Overall {
  const counted = services.filter(({ state }) => state !== 'maintenance');
  const counts = { up: counted.filter(({ state }) => state === 'up').length, total: counted.length };
  if (counted.length === 0 && services.length > 0) return { ...counts, state: 'maintenance' };
  if (counted.every(({ state }) => state === 'no data')) return { ...counts, state: 'no data' };
  if (counts.up === counts.total) return { ...counts, state: 'up' };
  return { ...counts, state: counts.up === 0 && counted.some(({ state }) => state === 'down') ? 'down' : 'degraded' };
}
