import type { SetView } from '../set-view.ts';
import type { Found } from './listing.ts';
import { inSuccession, lookalikesAmong, withoutNames } from './pasts.ts';

/** The services that a set has had within `days`, as far as that is known. One with a replaced token is there once. */
export function foundIn({ set, history, current, demand, isStale }: SetView): Found[] {
  const seen = [...history.roster.entries.values()].filter(({ seenUntil }) => seenUntil > demand.rosterFrom);
  const all = [...seen, ...(current?.services.values() ?? [])];
  const found = new Map<string, Found>();
  for (const { identity } of all) found.set(identity.key, { identity, predecessors: [], unnamed: [] });

  const hasHistory = history.readSince({ from: demand.rosterFrom, to: demand.edge }, isStale) <= demand.rosterFrom;
  for (const lookalikes of lookalikesAmong([...found.values()].map(({ identity }) => identity))) {
    if (lookalikes.filter(({ key }) => current?.services.get(key)?.state).length > 1) continue;
    if (!hasHistory) {
      for (const { key } of lookalikes) (found.get(key) as Found).awaitsHistory = true;
      continue;
    }
    const [newest, ...older] = inSuccession(lookalikes, (key) => history.timelineOf(key, current), set) ?? [];
    if (newest) (found.get(newest.key) as Found).predecessors = older;
    for (const { key } of older) found.delete(key);
  }

  const unnamedOf = withoutNames(set);
  for (const service of found.values())
    service.unnamed = [service.identity, ...service.predecessors].flatMap(unnamedOf);
  return [...found.values()];
}
