import { groupBy } from '../../lib/group-by.ts';
import type { Labels } from '../../prometheus/series.ts';
import { hostAndPortOf, withoutCredentials } from './addresses.ts';
import { type Identity, identify, type Naming } from './identity.ts';
import { UniqueNames } from './ids.ts';

/** The `names` to add so that no two of these services share a name in their group. */
export function namesFor(identities: Iterable<Identity>, nameLabel: string): Record<string, string> {
  const services = [...new Map([...identities].map((identity) => [identity.key, identity])).values()];
  const namesakes = groupBy(services, ({ group, name }) => JSON.stringify([group, name]));
  const renamed = [...namesakes.values()]
    .flatMap((sharing) => (sharing.length > 1 ? sharing : []))
    // An address with userinfo or a query may hold a secret, which must not be printed or written into a config.
    .filter(({ name, labelValue }) => name !== labelValue && withoutCredentials(labelValue, nameLabel) === labelValue)
    .filter(({ isNamed }) => !isNamed)
    .sort((left, right) => (left.key < right.key ? -1 : 1));
  // Two values with one name would become one service, so every new name must be free.
  const isRenamed = new Set(renamed);
  const kept = services.filter((service) => !isRenamed.has(service)).map(({ name }) => name);
  const free = new UniqueNames(' ', kept);
  const names = new Map<string, string>();
  for (const { labelValue, name } of renamed) {
    if (!names.has(labelValue)) names.set(labelValue, free.take(hostAndPortOf(labelValue) ?? name));
  }
  return Object.fromEntries(names);
}

/**
 * Suggests a `names` map for a service set, from the labels of its state series. Probes of `http://nas:8096` and
 * `http://nas:5000` would both be called `nas`, and become `nas:8096` and `nas:5000`. Addresses that differ only in
 * their path are numbered, since a path may be a secret.
 */
export function suggestNames(naming: Naming, series: Iterable<Labels>): Record<string, string> {
  const identities = [...series].flatMap((labels) => identify(naming, labels) ?? []);
  return namesFor(identities, naming.nameLabel);
}
