import { formatDuration, MINUTE } from '../lib/duration.ts';
import type { Source } from './sources.ts';

/** One item of `status.services`. */
export interface ServiceBlock {
  source: Source;
  selector: string;
  group?: string;
  groupLabel?: string;
  nameLabel: string;
  names: ReadonlyMap<string, string>;
}

/** Which block, and which part of a measure, a series of the joined query belongs to: "2 up". */
export const TAG_LABEL = 'promshield_part';
export const VALUE_LABEL = 'promshield_value';

/** PromQL for each part of a measure. */
export type Parts = Record<string, string>;

/** Joins all blocks into one query, so that their number does not change what Prometheus is asked. */
export function joinBlocks(blocks: readonly ServiceBlock[], partsOf: (block: ServiceBlock) => Parts): string {
  const tagged = blocks.flatMap((block, index) =>
    Object.entries(partsOf(block)).map(
      ([part, promql]) => `label_replace(${promql}, "${TAG_LABEL}", "${index} ${part}", "", "")`,
    ),
  );
  return tagged.join(' or ') || 'vector(0) > 0';
}

/** Keeping only these labels is what joins a service's series when `pod` or the like changes. */
function by({ nameLabel, groupLabel }: ServiceBlock): string {
  const names = groupLabel === undefined ? [nameLabel] : [nameLabel, groupLabel];
  return `by (${names.map((name) => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name))).join(', ')})`;
}

function stateOf({ source, selector }: ServiceBlock): string {
  return source.state + selector;
}

/** Prometheus 2 includes both ends of a range. A millisecond less keeps a sample from being in two of them. */
function halfOpen(length: number): string {
  return `${length - 1}ms`;
}

/** The newest sample of each step. The bare metric would look back five minutes, and so fill gaps with old values. */
function sampled(metric: string, step: number): string {
  return `last_over_time(${metric}[${halfOpen(step)}])`;
}

export function seenParts(block: ServiceBlock, length: number): Parts {
  return { seen: `count ${by(block)} (last_over_time(${stateOf(block)}[${formatDuration(length)}]))` };
}

export function stateParts(block: ServiceBlock): Parts {
  return { state: `count_values ${by(block)} ("${VALUE_LABEL}", ${stateOf(block)})` };
}

/** How many samples were up, and how many count at all. `shift` is a PromQL offset. */
export function uptimeParts(block: ServiceBlock, length: number, shift = ''): Parts {
  const { otherStates } = block.source;
  if (!otherStates) {
    const samples = `${stateOf(block)}[${halfOpen(length)}]${shift}`;
    return {
      up: `sum ${by(block)} (sum_over_time(${samples}))`,
      all: `sum ${by(block)} (count_over_time(${samples}))`,
    };
  }
  // PromQL cannot filter a range by value, so a gauge with more than two states is looked at once a minute.
  const count = (test: string): string =>
    `sum ${by(block)} (count_over_time((${sampled(stateOf(block), MINUTE)} ${test})[${halfOpen(length)}:1m]${shift}))`;
  const maintenance = Object.entries(otherStates).filter(([, state]) => state === 'maintenance');
  return { up: count('== 1'), all: count(maintenance.map(([code]) => `!= ${code}`).join(' ')) };
}

/** The sum of the times, and their number. Failed probes report a time too, and Uptime Kuma reports -1 for none. */
export function latencyParts(block: ServiceBlock, length: number, step: number): Parts {
  const { latency } = block.source;
  if (!latency) return {};
  const successes = `${sampled(latency.metric + block.selector, step)} >= 0 and ${sampled(stateOf(block), step)} == 1`;
  const samples = `(${successes})[${halfOpen(length)}:${formatDuration(step)}]`;
  // Steps lie on round times, so a service that is newer than the last one has only its current sample.
  return {
    total: `sum ${by(block)} (sum_over_time(${samples}) or (${successes})) * ${latency.millisecondsPerUnit}`,
    count: `sum ${by(block)} (count_over_time(${samples}) or (${successes}) * 0 + 1)`,
  };
}

export function certificateParts(block: ServiceBlock): Parts {
  const { certificate } = block.source;
  return certificate ? { days: `min ${by(block)} (${certificate.toDays(certificate.metric + block.selector)})` } : {};
}
