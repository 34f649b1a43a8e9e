// What only shows once the services are known, and the operator should put right. The log and `check --live` say it.
import { didYouMean } from '../lib/suggest.ts';
import type { Observation } from './observation.ts';
import { numberedIdAdvice } from './services/ids.ts';
import { isNamedBy } from './services/listing.ts';

export interface Advice {
  /** The log's message. */
  topic: string;
  /** The id of the service that it is about. */
  entry?: string;
  detail: string;
}

const TWINS =
  'is down because its push monitor has two series, of which one says up; if its pushes do arrive, the other is frozen, so open that monitor in Uptime Kuma and save it again';

function* unmatchedNames({ config, listing: { services } }: Observation): Generator<string> {
  const names = services.map(({ name }) => name);
  const groups = services.map(({ group }) => group);
  const lists = [
    { key: 'order', written: config.order, groups },
    { key: 'links', written: [...config.links.keys()], groups: [] },
    { key: 'a notice', written: config.notices.flatMap((notice) => notice.services ?? []), groups },
  ];
  for (const list of lists) {
    for (const name of list.written) {
      if (list.groups.includes(name) || services.some((service) => isNamedBy(service, name))) continue;
      yield `${list.key} has ${JSON.stringify(name)}, which matches nothing${didYouMean(name, [...names, ...list.groups])}`;
    }
  }
}

export function* adviceOn(observation: Observation): Generator<Advice> {
  for (const service of observation.listing.numbered) {
    yield { topic: 'a service has a numbered id', entry: service.id, detail: numberedIdAdvice(service) };
  }
  for (const detail of unmatchedNames(observation)) {
    yield { topic: 'the status section names a service that there is not', detail };
  }
  for (const { listed } of observation.services().filter(({ conflict }) => conflict === 'twins')) {
    yield {
      topic: 'a service may be down by mistake',
      entry: listed.id,
      detail: `${JSON.stringify(listed.name)} ${TWINS}`,
    };
  }
}
