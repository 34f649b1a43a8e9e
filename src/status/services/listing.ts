import { naturalOrder } from '../../lib/text.ts';
import type { Identity } from './identity.ts';
import { assignIds, type Ids, slug } from './ids.ts';

/** A service as one set finds it. */
export interface Found {
  identity: Identity;
  /** Who it was before a token in its address was replaced, newest first. */
  predecessors: Identity[];
  /** Who it and its predecessors would be without `names`. */
  unnamed: Identity[];
  /** It may have or be a predecessor, which only the whole history can tell. */
  awaitsHistory?: boolean;
}

export interface ListedService extends Identity, Ids {
  /** The indexes of the service sets that find it. Nearly always there is one. */
  sets: number[];
  /** The keys of its predecessors. */
  formerKeys: string[];
  /** The permanent ids that it had with an earlier token, or before it was given a name. */
  formerIds: string[];
}

/** Whether a key of `order` or `links`, or an item of a notice's `services`, means this service. */
export function isNamedBy({ name, id, permanentId, formerIds }: ListedService, written: string): boolean {
  return written === name || written === id || written === permanentId || formerIds.includes(written);
}

/** All services in the order of the page, and how to find one. */
export class Listing {
  readonly services: readonly ListedService[];
  readonly numbered: readonly ListedService[];
  /** The indexes of the sets that have a service which awaits history. */
  readonly awaitingSets = new Set<number>();
  private readonly byId = new Map<string, ListedService>();

  /** `found` has the services of each set. */
  constructor(found: readonly (readonly Found[])[], order: readonly string[]) {
    const byKey = new Map<string, Omit<ListedService, keyof Ids> & Identity>();
    const pasts = new Map<string, Identity & { currentKey: string }>();
    found.forEach((own, set) => {
      for (const { identity, predecessors, unnamed, awaitsHistory } of own) {
        const service = byKey.get(identity.key) ?? { ...identity, sets: [], formerKeys: [], formerIds: [] };
        byKey.set(identity.key, service);
        service.sets.push(set);
        service.formerKeys.push(...predecessors.map(({ key }) => key));
        if (awaitsHistory) this.awaitingSets.add(set);
        for (const self of [identity, ...predecessors, ...unnamed])
          pasts.set(self.key, { ...self, currentKey: identity.key });
      }
    });
    const services = assignIds(byKey.values());
    const currentIds = new Set(services.map(({ permanentId }) => permanentId));
    // Past selves may have been numbered among each other, so they get their ids all together.
    for (const { currentKey, permanentId } of pasts.size > byKey.size ? assignIds(pasts.values()) : []) {
      if (!currentIds.has(permanentId)) byKey.get(currentKey)?.formerIds.push(permanentId);
    }
    // Where two ways of naming clash, the later one here wins.
    for (const service of services) for (const id of service.formerIds) this.byId.set(id, service);
    for (const service of services.toReversed()) this.byId.set(slug(`${service.group} ${service.name}`), service);
    for (const service of services) this.byId.set(service.permanentId, service);
    for (const service of services) this.byId.set(service.id, service);
    this.services = sortServices(services, order);
    this.numbered = this.services.filter(({ isNumbered }) => isNumbered);
  }

  /** Takes an id, a permanent id of now or before, or GROUP-NAME. */
  find(id: string): ListedService | undefined {
    return this.byId.get(id);
  }

  /** A group may be named as it is shown, or in the form of an id. */
  findGroup(written: string): string | undefined {
    const groups = this.services.map(({ group }) => group);
    return groups.includes(written) ? written : groups.find((group) => group !== '' && slug(group) === slug(written));
  }
}

/** First what `order` names, then by the config's service sets, group and name. A group is placed by its first service. */
function sortServices(services: ListedService[], order: readonly string[]): ListedService[] {
  const rankWhere = (isMeant: (written: string) => boolean): number => {
    const rank = order.findIndex(isMeant);
    return rank < 0 ? order.length : rank;
  };
  const ranked = services.map((service) => ({ service, rank: rankWhere((written) => isNamedBy(service, written)) }));

  const groupRanks = new Map<string, number>();
  for (const { service, rank } of ranked) {
    const own = order.indexOf(service.group);
    const byService = rank < order.length ? rank : order.length + Math.min(...service.sets);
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
