import { formatDuration, HOUR } from '../../lib/duration.ts';
import type { ServiceSet } from '../config.ts';
import type { Identity } from '../services/identity.ts';
import { SOURCES } from '../sources.ts';

/** Marks the series of `seenServicesQuery` that are certificates. */
export const CERTIFICATE_LABEL = 'promshield_certificate';
/** A query may go out as a URL, and proxies commonly take 8 KiB of one. */
const LONGEST_PATTERN = 2500;

function labelName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name);
}

export function byService({ nameLabel, groupLabel }: ServiceSet, more: readonly string[] = []): string {
  return `by (${[nameLabel, ...(groupLabel === undefined ? [] : [groupLabel]), ...more].map(labelName).join(', ')})`;
}

/** A pattern for one label value. Queries are logged, so userinfo and a query string are matched by a wildcard. */
function patternFor(value: string): string {
  const [kept = ''] = value.slice(value.lastIndexOf('@') + 1).split('?', 1);
  const literal = kept.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&');
  return `${value.includes('@') ? '(?s:.*)' : ''}${literal}${value.includes('?') ? '(?s:.*)' : ''}`;
}

/** The set's selector for several metrics at once. With `only`, it may leave out other services. */
export function selectorFor(
  set: ServiceSet,
  wanted: readonly (string | undefined)[],
  only: readonly Identity[] = [],
): string {
  const metrics = wanted.filter(Boolean);
  const pattern = [...new Set(only.map(({ labelValue }) => patternFor(labelValue)))].join('|');
  const isNarrowed = pattern !== '' && pattern.length <= LONGEST_PATTERN;
  const matchers = [
    metrics.length > 1 && `__name__=~"${metrics.join('|')}"`,
    isNarrowed && `${labelName(set.nameLabel)}=~${JSON.stringify(pattern)}`,
    set.selector.slice(1, -1).trim(),
  ];
  return `${metrics.length > 1 ? '' : metrics[0]}{${matchers.filter(Boolean).join(',')}}`;
}

/** For each series, 1 if it was nothing but up in the last `length` milliseconds, and no value if it had no sample. */
export function worstStateQuery(set: ServiceSet, length: number): string {
  const { state, hasOtherStates } = SOURCES[set.source];
  const window = `${state}${set.selector}[${formatDuration(length)}]`;
  return `min_over_time(${window})${hasOtherStates ? ` * max_over_time(${window})` : ''}`;
}

/** Each service's mean latency in the hour before. */
export function hourlyLatencyQuery(set: ServiceSet): string {
  const { metric, least } = SOURCES[set.source].latency;
  // The offset gives a sample on a whole hour to the hour that it starts, on Prometheus 2 and 3 alike.
  const hour = `${metric}${set.selector}[${formatDuration(HOUR)}] offset 1ms`;
  const unlessUntimed = least === undefined ? '' : ` unless min_over_time(${hour}) < ${least}`;
  return `avg ${byService(set)} (avg_over_time(${hour})${unlessUntimed})`;
}

/** The services that had a sample in the last `length` milliseconds, and the last value of their certificate gauge. */
export function seenServicesQuery(set: ServiceSet, length: number): string {
  const { state, certificate } = SOURCES[set.source];
  const last = (metric: string): string => `last_over_time(${metric}${set.selector}[${formatDuration(length)}])`;
  const seen = `group ${byService(set)} (${last(state)})`;
  if (!certificate) return seen;
  const gauges = certificate.metrics.map((metric) => (certificate.isCountdown ? last(metric) : `${last(metric)} > 0`));
  // A series that ended before a renewal must not win, hence `max`.
  const latest = `max ${byService(set)} (${gauges.join(' or ')})`;
  return `${seen} or label_replace(${latest}, "${CERTIFICATE_LABEL}", "yes", "", "")`;
}
