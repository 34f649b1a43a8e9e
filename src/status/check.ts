import { DAY, formatDuration, SECOND } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { plural } from '../lib/text.ts';
import { instantQuery } from '../prometheus/queries.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { LiveReport, Warn } from '../publishing/published.ts';
import { adviceOn } from './advice.ts';
import { pageReach, type ServiceSet } from './config.ts';
import { byService } from './history/promql.ts';
import type { StatusMonitor } from './monitor.ts';
import type { Observation } from './observation.ts';
import type { ObservedSet } from './observed-service.ts';
import { withoutCredentials } from './services/addresses.ts';
import { identify } from './services/identity.ts';
import { namesFor } from './services/suggest-names.ts';
import { SOURCES } from './sources.ts';
import { unite } from './timeline/spans.ts';
import { extentOf, stretchesOf } from './timeline/timeline.ts';

const DISAGREEMENT =
  'has series that disagree, one long up and another long down; if they are different targets, set nameLabel to a label that tells them apart';

function seriesOf({ source, selector }: ServiceSet): string {
  return SOURCES[source].state + selector;
}

function failureOf({ set, history, error }: ObservedSet): AppError | undefined {
  const failure = error ?? history.failure?.error;
  return failure && new AppError(failure.code, `${seriesOf(set)}: ${failure.detail}`);
}

function* setWarnings({ set, history, current }: ObservedSet): Generator<string> {
  const reporting = [...(current?.services.values() ?? [])];
  if (history.seen.entries.size + reporting.length === 0) {
    yield `${seriesOf(set)} finds no series with the label ${set.nameLabel}`;
    return;
  }
  for (const value of Object.keys(set.names)) {
    if (history.seen.usedNames.has(value) || reporting.some(({ identity }) => identity.labelValue === value)) continue;
    const shown = JSON.stringify(withoutCredentials(value, set.nameLabel));
    yield `names has ${shown}, which is the ${set.nameLabel} of no series of ${seriesOf(set)}`;
  }
}

/** A sample that is followed by none within `lookback` leaves a lone run of data of just that length. */
function* sparseSamples({ observedSets, listing }: Observation): Generator<string> {
  for (const { key, id, sets: indexes } of listing.services) {
    for (const { set, history } of observedSets.filter((_, index) => indexes.includes(index))) {
      const runs = unite([...stretchesOf(history.timelineOf(key, undefined))]).slice(-10);
      const lone = runs.filter(({ from, to }) => to - from <= set.lookback);
      if (lone.length < 2 || 2 * lone.length <= runs.length) continue;
      const interval = Math.min(...runs.slice(1).map(({ from }, index) => from - (runs[index]?.from ?? 0)));
      yield `${id} has a sample about every ${formatDuration(interval)}, but lookback is ${formatDuration(set.lookback)}; raise it`;
    }
  }
}

/** The names that more than one monitor has, for a prober that allows it. */
function sharedNamesQuery(set: ServiceSet): string | undefined {
  const { monitorLabels } = SOURCES[set.source];
  const reporting = `last_over_time(${seriesOf(set)}[${formatDuration(set.lookback)}])`;
  return monitorLabels && `count ${byService(set)} (group ${byService(set, monitorLabels)} (${reporting})) > 1`;
}

async function hiddenSuites({ config }: Observation, queries: QueryContext): Promise<string[]> {
  const gatusSets = config.sets.filter(({ source }) => source === 'gatus');
  if (gatusSets.length === 0) return [];
  const suites = gatusSets.map(({ selector }) => `gatus_suite_results_total${selector}`).join(' or ');
  const [count] = (await queries.tryQuery(instantQuery(`count(group by (group, name) (${suites}))`)))?.samples ?? [];
  return count ? [`Gatus has ${plural(count.value, 'suite')}; suites are not shown, only endpoints`] : [];
}

/** YAML to paste into each set whose services share a name. */
function* suggestedNames({ config, listing }: Observation): Generator<string> {
  for (const [index, set] of config.sets.entries()) {
    const own = listing.services.filter(({ sets }) => sets.includes(index));
    const identities = own.flatMap(({ labelValue, group }) => {
      return identify({ ...set, group, groupLabel: undefined }, { [set.nameLabel]: labelValue }) ?? [];
    });
    const names = Object.entries(namesFor(identities, set.nameLabel));
    if (names.length === 0) continue;
    yield `to tell services apart, add this to the service set of ${seriesOf(set)}:`;
    yield 'names:';
    for (const [value, name] of names) yield `  ${JSON.stringify(value)}: ${JSON.stringify(name)}`;
  }
}

async function sharedNames({ config }: Observation, queries: QueryContext): Promise<string[]> {
  const warnings: string[] = [];
  for (const set of config.sets) {
    const promql = sharedNamesQuery(set);
    const result = promql === undefined ? undefined : await queries.tryQuery(instantQuery(promql));
    for (const { labels, value } of result?.samples ?? []) {
      const name = JSON.stringify(identify(set, labels)?.name);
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
  const first = Math.min(...observation.services().map((service) => extentOf(service.timeline())?.from ?? Infinity));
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
  const observation = await monitor.observeFully(queries, pageReach(monitor.config));
  const services = observation.services();
  const warnings = [
    ...observation.observedSets.flatMap((observedSet) => (failureOf(observedSet) ? [] : [...setWarnings(observedSet)])),
    ...services.filter(({ state }) => state === 'no data').map(({ listed }) => `${listed.id} has no data now`),
    ...Array.from(adviceOn(observation), ({ detail }) => detail),
    ...services.filter(({ conflict }) => conflict === 'series').map(({ listed }) => `${listed.id} ${DISAGREEMENT}`),
    ...sparseSamples(observation),
    ...(await sharedNames(observation, queries)),
    ...(await hiddenSuites(observation, queries)),
    ...(observation.isPartial ? ['Prometheus gave only a part of the history, since one of its stores is away'] : []),
    ...(await shortRetention(observation, queries)),
  ];
  for (const warning of warnings) warn(warning);
  // Only now, so that a set that fails does not hide what is wrong with the others.
  const failure = observation.observedSets.map(failureOf).find(Boolean);
  if (failure) throw failure;
  const lines = services.map(({ listed: { id, permanentId, name, group }, state }) => {
    return `${id}: ${JSON.stringify(name)}${group && ` in ${JSON.stringify(group)}`}, ${state}; permanent id ${permanentId}`;
  });
  return {
    summary: plural(services.length, 'service'),
    details: [...lines, 'publishes these names and groups, and no labels', ...suggestedNames(observation)],
  };
}
