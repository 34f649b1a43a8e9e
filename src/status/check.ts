import { DAY, formatDuration, MINUTE, SECOND } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { didYouMean } from '../lib/suggest.ts';
import { plural } from '../lib/text.ts';
import { instantQuery } from '../prometheus/queries.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { LiveReport, Warn } from '../publishing/published.ts';
import type { ServiceBlock } from './block.ts';
import { observeFully } from './lookup.ts';
import type { StatusMonitor } from './monitor.ts';
import type { BlockView, Observation } from './observation.ts';
import { withoutCredentials } from './services/addresses.ts';
import { identify } from './services/identity.ts';
import { numberedIdAdvice } from './services/ids.ts';
import { isNamedBy } from './services/listing.ts';
import { pageReach } from './settings.ts';
import { SOURCES } from './sources.ts';
import { sharedNamesQuery } from './timeline/promql.ts';
import { toArray } from './timeline/sequence.ts';
import { unite } from './timeline/spans.ts';
import { firstKnown } from './timeline/timeline.ts';

function seriesOf({ source, selector }: ServiceBlock): string {
  return SOURCES[source].state + selector;
}

function failureOf({ block, history, error }: BlockView): AppError | undefined {
  const failure = error ?? history.failure?.error;
  return failure && new AppError(failure.code, `${seriesOf(block)}: ${failure.detail}`);
}

function* blockWarnings({ block, history, current }: BlockView): Generator<string> {
  const reporting = [...(current?.services.values() ?? [])];
  if (history.roster.size + reporting.length === 0) {
    yield `${seriesOf(block)} finds no series with the label ${block.nameLabel}`;
    return;
  }
  for (const value of Object.keys(block.names)) {
    if (history.usedNames.has(value) || reporting.some(({ identity }) => identity.labelValue === value)) continue;
    const shown = JSON.stringify(withoutCredentials(value, block.nameLabel));
    yield `names has ${shown}, which is the ${block.nameLabel} of no series of ${seriesOf(block)}`;
  }
}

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

/** A sample that is followed by none within `lookback` leaves a lone run of data of just that length. */
function* sparseSamples({ blocks, listing }: Observation): Generator<string> {
  for (const { key, id, blocks: indexes } of listing.services) {
    for (const { block, history } of blocks.filter((_, index) => indexes.includes(index))) {
      const runs = unite(toArray(history.timelineOf(key).stretches)).slice(-10);
      const lone = runs.filter(({ from, to }) => to - from <= block.lookback + MINUTE);
      if (lone.length < 2 || 2 * lone.length <= runs.length) continue;
      const interval = Math.min(...runs.slice(1).map(({ from }, index) => from - (runs[index]?.from ?? 0)));
      yield `${id} has a sample about every ${formatDuration(interval)}, but lookback is ${formatDuration(block.lookback)}; raise it`;
    }
  }
}

async function sharedNames({ config }: Observation, queries: QueryContext): Promise<string[]> {
  const warnings: string[] = [];
  for (const block of config.blocks) {
    const promql = sharedNamesQuery(block);
    const result = promql === undefined ? undefined : await queries.tryQuery(instantQuery(promql));
    for (const { labels, value } of result?.samples ?? []) {
      const name = JSON.stringify(identify(block, labels)?.name);
      warnings.push(
        `${value} monitors have the name ${name}, and are shown as one service; rename one, or narrow match`,
      );
    }
  }
  return warnings;
}

/** The query API does not tell the retention. Where not even `up` reaches back far enough, it is too short or new. */
async function shortRetention(observation: Observation, queries: QueryContext): Promise<string[]> {
  const { config, now } = observation;
  const window = { from: now - config.days * DAY, to: now };
  const first = Math.min(
    ...observation.services().map((service) => firstKnown(service.timeline(), window) ?? Infinity),
  );
  if (first === Infinity || first < window.from + DAY) return [];
  const promql = 'count(last_over_time(up[1h]))';
  const { samples } = await queries.cache.run({
    promql,
    run: (client) => client.instant(promql, (window.from + DAY) / SECOND),
  });
  if (samples.length > 0) return [];
  const length = plural(Math.floor((now - first) / DAY), 'whole day');
  return [
    `days is ${config.days}, but Prometheus has ${length} of history; unless it is that new, raise its retention`,
  ];
}

export async function checkStatus(monitor: StatusMonitor, queries: QueryContext, warn: Warn): Promise<LiveReport> {
  const observation = await observeFully(monitor, queries, pageReach(monitor.config));
  const services = observation.services();
  const warnings = [
    ...observation.blocks.flatMap((view) => (failureOf(view) ? [] : [...blockWarnings(view)])),
    ...services.filter(({ state }) => state === 'no data').map(({ listed }) => `${listed.id} has no data now`),
    ...observation.listing.numbered.map(numberedIdAdvice),
    ...unmatchedNames(observation),
    ...sparseSamples(observation),
    ...(await sharedNames(observation, queries)),
    ...(await shortRetention(observation, queries)),
  ];
  for (const warning of warnings) warn(warning);
  // Only now, so that a block that fails does not hide what is wrong with the others.
  const failure = observation.blocks.map(failureOf).find(Boolean);
  if (failure) throw failure;
  const lines = services.map(({ listed: { id, permanentId, name, group }, state }) => {
    return `${id}: ${JSON.stringify(name)}${group && ` in ${JSON.stringify(group)}`}, ${state}; permanent id ${permanentId}`;
  });
  return {
    summary: plural(services.length, 'service'),
    details: [...lines, 'publishes these names and groups, and no labels'],
  };
}
