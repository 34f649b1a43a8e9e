import { formatDuration, MINUTE, SECOND } from '../../lib/duration.ts';
import type { ServiceBlock } from '../block.ts';
import { SOURCES } from '../sources.ts';
import { DOWN, PENDING, UP } from './severity.ts';

/** Says which part of a joined query a series belongs to. */
export const PART_LABEL = 'promshield_part';
/** How many minutes one number of the mask query stands for, a bit each. */
export const MASK_MINUTES = 30;

/** Keeping only these labels is what joins a service's series when `pod` or the like changes. */
function by({ nameLabel, groupLabel }: ServiceBlock, more: readonly string[] = []): string {
  const names = [nameLabel, ...(groupLabel === undefined ? [] : [groupLabel]), ...more];
  return `by (${names.map((name) => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name))).join(', ')})`;
}

/** The offset gives a sample on a whole minute to the minute that it starts, on Prometheus 2 and 3 alike. */
function samples(block: ServiceBlock, length: number, metric = SOURCES[block.source].state): string {
  return `${metric}${block.selector}[${formatDuration(length)}] offset 1ms`;
}

function latest(block: ServiceBlock, length: number, metric?: string): string {
  return `last_over_time(${samples(block, length, metric)})`;
}

/** A second less than `step`, because Prometheus 2 includes both ends of a subquery. */
function eachMinute(promql: string, step: number): string {
  return `(${promql})[${(step - SECOND) / SECOND}s:1m]`;
}

function tagged(parts: Record<string, string | undefined>): string {
  const present = Object.entries(parts).filter(([, promql]) => promql !== undefined);
  return present.map(([part, promql]) => `label_replace(${promql}, "${PART_LABEL}", "${part}", "", "")`).join(' or ');
}

/** The severity of each series whose newest sample is not up. */
function heldFaults(block: ServiceBlock): string {
  const notUp = `(${latest(block, block.lookback)} != 1)`;
  return SOURCES[block.source].hasOtherStates ? `clamp_max(4 - ${notUp}, ${DOWN})` : `${notUp} * 0 + ${DOWN}`;
}

/** The severity of each series that was not up throughout `length`. Filtering first keeps `or` cheap. */
function faults(block: ServiceBlock, length: number): string {
  const range = samples(block, length);
  const share = `${DOWN} - (avg_over_time(${range}) < 1)`;
  // Uptime Kuma's other states spoil the mean, so a span that has them counts whole.
  const otherStates = [`${DOWN} + (min_over_time(${range}) == 0)`, `${PENDING + 2} - (max_over_time(${range}) > 1)`];
  return [share, ...(SOURCES[block.source].hasOtherStates ? otherStates : []), heldFaults(block)].join(' or ');
}

function joined(block: ServiceBlock, seriesFaults: string): string {
  const aggregation = block.downWhen === 'any' ? 'max' : 'min';
  return `${aggregation} ${by(block)} (${seriesFaults} or ${latest(block, block.lookback)} * 0 + ${UP})`;
}

/** The severity of each service that was not up throughout the last `length`. Healthy minutes are not sent. */
export function faultsQuery(block: ServiceBlock, length = MINUTE): string {
  const seriesFaults = faults(block, length);
  return block.downWhen === 'any' ? `max ${by(block)} (${seriesFaults})` : `${joined(block, seriesFaults)} > ${UP}`;
}

// Inside a subquery, each aggregation or operator costs Prometheus several times what reading the samples does. So the
// coverage and latency queries do what they can outside of it.

/** For each step, the most minutes in which a sample of one series held. */
export function coverageQuery(block: ServiceBlock, step: number): string {
  const held = latest(block, block.lookback);
  return step === MINUTE
    ? `group ${by(block)} (${held})`
    : `max ${by(block)} (count_over_time(${eachMinute(held, step)}))`;
}

/** A bit for each minute of 30 in which a sample held. The minute that starts at Unix minute M has bit M % 30. */
export function maskQuery(block: ServiceBlock): string {
  const bit = `group ${by(block)} (${latest(block, block.lookback)}) * 2 ^ ((time() / 60 - 1) % ${MASK_MINUTES})`;
  return `sum_over_time(${eachMinute(bit, MASK_MINUTES * MINUTE)})`;
}

/** For each step, the mean milliseconds over the minutes that were up. Failed probes report a time too. */
export function latencyQuery(block: ServiceBlock, step: number): string {
  const { metric, millisecondsPerUnit, isNegativeForNone } = SOURCES[block.source].latency;
  const times = latest(block, block.lookback, metric) + (isNegativeForNone ? ' >= 0' : '');
  const successes = `${times} unless ${latest(block, block.lookback)} != 1`;
  const mean = step === MINUTE ? successes : `avg_over_time(${eachMinute(successes, step)})`;
  return `avg ${by(block)} (${mean}) * ${millisecondsPerUnit}`;
}

function certificateDays(block: ServiceBlock, length: number, aggregation: 'min' | 'max'): string | undefined {
  const days = SOURCES[block.source].certificateDays?.((metric) => latest(block, length, metric));
  return days && `${aggregation} ${by(block)} (${days})`;
}

/** Which services had a sample in the last `length`. A series that ended before a renewal must not win, hence `max`. */
export function rosterQuery(block: ServiceBlock, length: number): string {
  return tagged({
    seen: `group ${by(block)} (${latest(block, length)})`,
    certificate: certificateDays(block, length, 'max'),
  });
}

/** How each service is now, and how it did in the last `length`, which no piece holds yet. */
export function currentQuery(block: ServiceBlock, length: number): string {
  return tagged({
    state: joined(block, heldFaults(block)),
    lately: faultsQuery(block, length),
    latency: latencyQuery(block, MINUTE),
    certificate: certificateDays(block, block.lookback, 'min'),
  });
}

/** The names that more than one monitor has, for a prober that allows it. */
export function sharedNamesQuery(block: ServiceBlock): string | undefined {
  const { monitorLabels } = SOURCES[block.source];
  return (
    monitorLabels && `count ${by(block)} (group ${by(block, monitorLabels)} (${latest(block, block.lookback)})) > 1`
  );
}
