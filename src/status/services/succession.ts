// A service outlives its labels: a token in its address is replaced, or it is given a name. Links to it must go on working.
import { MINUTE } from '../../lib/duration.ts';
import { groupBy } from '../../lib/group-by.ts';
import { sum } from '../../lib/numbers.ts';
import { cleanText } from '../../lib/text.ts';
import type { ServiceSet } from '../config.ts';
import type { ObservedSet } from '../observed-service.ts';
import { combine, extentOf, knownTimeIn, type Timeline } from '../timeline/timeline.ts';
import { type Identity, identify } from './identity.ts';
import type { Found } from './listing.ts';

/** How long an old probe and its replacement may run side by side, besides the `lookback` of its last sample. */
const HANDOVER = 10 * MINUTE;

/** The groups of services whose addresses differ only in userinfo or query. */
export function lookalikesAmong(identities: Iterable<Identity>): Identity[][] {
  return [...groupBy(identities, ({ addressKey }) => addressKey).values()].filter(({ length }) => length > 1);
}

/**
 * Lookalikes that were probed one after the other are one service with a new token, and come back newest first. Those
 * that were probed side by side are different services, and give undefined.
 */
export function inSuccession(
  lookalikes: readonly Identity[],
  timelineOf: (key: string) => Timeline,
  { lookback }: ServiceSet,
): Identity[] | undefined {
  const probed = lookalikes.map((identity) => ({ identity, timeline: timelineOf(identity.key) }));
  const timelines = probed.map(({ timeline }) => timeline);
  const together = timelines.reduce((joined, next) => combine(joined, next, (left, right) => left ?? right));
  const sideBySide = sum(timelines.map((timeline) => knownTimeIn(timeline))) - knownTimeIn(together);
  if (sideBySide > (probed.length - 1) * (lookback + HANDOVER)) return undefined;
  const endOf = (timeline: Timeline): number => extentOf(timeline)?.to ?? 0;
  return probed.sort((left, right) => endOf(right.timeline) - endOf(left.timeline)).map(({ identity }) => identity);
}

/** Gives a function that tells who a service of this set would be without the set's `names`. */
export function withoutNames({ nameLabel, names }: ServiceSet): (identity: Identity) => Identity[] {
  const valuesByName = groupBy(Object.keys(names), (value) => cleanText(names[value] as string));
  return ({ isNamed, name, group }) => {
    const values = (isNamed && valuesByName.get(name)) || [];
    return values.flatMap((value) => identify({ nameLabel, group }, { [nameLabel]: value }) ?? []);
  };
}

/** The services that a set has had within `days`, as far as that is known. One with a replaced token is there once. */
export function foundIn({ set, history, current, wanted, isStale }: ObservedSet): Found[] {
  const seen = [...history.seen.entries.values()].filter(({ seenUntil }) => seenUntil > wanted.servicesFrom);
  const all = [...seen, ...(current?.services.values() ?? [])];
  const found = new Map<string, Found>();
  for (const { identity } of all) found.set(identity.key, { identity, predecessors: [], unnamed: [] });

  const hasHistory = history.readSince({ from: wanted.servicesFrom, to: wanted.to }, isStale) <= wanted.servicesFrom;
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
