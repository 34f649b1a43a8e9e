import { formatDuration, MINUTE, SECOND } from '../../lib/duration.ts';
import type { ServiceBlock } from '../settings.ts';
import { SOURCES } from '../sources.ts';
import { DOWN, PENDING, UP } from './severity.ts';

/** Says which part of a joined query a series belongs to. */
export const PART_LABEL = 'promshield_part';
/** How many minutes one number of the coverage query stands for, a bit each. */
export const MASK_MINUTES = 30;
/** Each minute adds this to the latency query's sum, which then holds the count too. That halves Prometheus's work. */
export const COUNT_UNIT = 1e8;
const MAX_LATENCY_MS = 1e6;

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

/** A bit for each minute of the step in which a sample held. The minute that starts at Unix minute M has bit M % 30. */
export function coverageQuery(block: ServiceBlock, step: number): string {
  const bit = `group ${by(block)} (${latest(block, block.lookback)}) * 2 ^ ((time() / 60 - 1) % ${MASK_MINUTES})`;
  return step === MINUTE ? bit : `sum_over_time(${eachMinute(bit, step)})`;
}

/** Failed probes report a time too, and Uptime Kuma reports -1 for none. */
function successfulLatency(block: ServiceBlock, length: number): string {
  const { metric, millisecondsPerUnit } = SOURCES[block.source].latency;
  const successes = `${latest(block, length, metric)} >= 0 unless ${latest(block, length)} != 1`;
  return `avg ${by(block)} (${successes}) * ${millisecondsPerUnit}`;
}

/** For each step, the milliseconds of its minutes together, plus COUNT_UNIT for each minute that had a check. */
export function latencyQuery(block: ServiceBlock, step: number): string {
  const minute = `clamp_max(${successfulLatency(block, MINUTE)}, ${MAX_LATENCY_MS}) + ${COUNT_UNIT}`;
  return step === MINUTE ? minute : `sum_over_time(${eachMinute(minute, step)})`;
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
    latency: successfulLatency(block, block.lookback),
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
