import { naturalOrder } from '../../lib/text.ts';
import type { Identity } from './identity.ts';
import { assignIds, type Ids, slug } from './ids.ts';

export interface ListedService extends Identity, Ids {
  /** The indexes of the blocks that find it. Nearly always there is one. */
  blocks: number[];
}

/** Whether a key of `order` or `links`, or an item of a notice's `services`, means this service. */
export function isNamedBy({ name, id, permanentId }: ListedService, written: string): boolean {
  return written === name || written === id || written === permanentId;
}

/** All services in the order of the page, and how to find one. */
export class Listing {
  readonly services: readonly ListedService[];
  readonly numbered: readonly ListedService[];
  private readonly byId = new Map<string, ListedService>();
  private readonly byKey: Map<string, ListedService>;

  /** `found` has the services of each block. */
  constructor(found: readonly Iterable<Identity>[], order: readonly string[]) {
    const byKey = new Map<string, Identity & { blocks: number[] }>();
    found.forEach((identities, block) => {
      for (const identity of identities) {
        const service = byKey.get(identity.key) ?? { ...identity, blocks: [] };
        service.blocks.push(block);
        byKey.set(identity.key, service);
      }
    });
    const services = assignIds(byKey.values());
    // Where two ways of naming clash, the later one here wins.
    for (const service of services.toReversed()) this.byId.set(slug(`${service.group} ${service.name}`), service);
    for (const service of services) this.byId.set(service.permanentId, service);
    for (const service of services) this.byId.set(service.id, service);
    this.byKey = new Map(services.map((service) => [service.key, service]));
    this.services = sortServices(services, order);
    this.numbered = this.services.filter(({ isNumbered }) => isNumbered);
  }

  withKey(key: string): ListedService | undefined {
    return this.byKey.get(key);
  }

  /** Takes an id, a permanent id, or GROUP-NAME. */
  find(id: string): ListedService | undefined {
    return this.byId.get(id);
  }

  /** A group may be named as it is shown, or in the form of an id. */
  findGroup(written: string): string | undefined {
    const groups = this.services.map(({ group }) => group);
    return groups.includes(written) ? written : groups.find((group) => group !== '' && slug(group) === slug(written));
  }
}

/** First what `order` names, then by the config's blocks, group and name. A group is placed by its first service. */
function sortServices(services: ListedService[], order: readonly string[]): ListedService[] {
  const rankWhere = (isMeant: (written: string) => boolean): number => {
    const rank = order.findIndex(isMeant);
    return rank < 0 ? order.length : rank;
  };
  const ranked = services.map((service) => ({ service, rank: rankWhere((written) => isNamedBy(service, written)) }));

  const groupRanks = new Map<string, number>();
  for (const { service, rank } of ranked) {
    const own = order.indexOf(service.group);
    const byService = rank < order.length ? rank : order.length + Math.min(...service.blocks);
    groupRanks.set(service.group, own >= 0 ? own : Math.min(groupRanks.get(service.group) ?? Infinity, byService));
  }
  const groupRank = ({ group }: ListedService): number => groupRanks.get(group) ?? 0;

  ranked.sort(
    (left, right) =>
      groupRank(left.service) - groupRank(right.service) ||
      naturalOrder(left.service.group, right.service.group) ||
      left.rank - right.rank ||
      naturalOrder(left.service.name, right.service.name),
  );
  return ranked.map(({ service }) => service);
}
