import { DAY, SECOND } from '../lib/duration.ts';

/** How one kind of prober writes its results. Its metrics for one target all carry the same labels. */
export interface Source {
  /** A gauge that is 1 for up and 0 for down. */
  state: string;
  /** The gauge is also 2 for pending and 3 for maintenance. */
  hasOtherStates?: boolean;
  /** Counts the checks by a `success` label, for a prober whose gauges keep their values when it stops checking. */
  checkCounter?: string;
  nameLabel: string;
  groupLabel?: string;
  /** A value below `least` means that the check was not timed. */
  latency: { metric: string; millisecondsPerUnit: number; least?: number };
  /** The first of the metrics that has a value counts. It is a Unix time, or in a countdown the time that is left. */
  certificate?: { metrics: readonly string[]; millisecondsPerUnit: number; isCountdown: boolean };
  /** Labels in which two monitors differ, for a prober that lets them share a name. */
  monitorLabels?: readonly string[];
}

const DESCRIPTIONS = {
  blackbox: {
    state: 'probe_success',
    nameLabel: 'instance',
    latency: { metric: 'probe_duration_seconds', millisecondsPerUnit: SECOND },
    certificate: {
      // The first ignores an expired cross-signed chain that no client uses. It is not positive without verification.
      metrics: ['probe_ssl_last_chain_expiry_timestamp_seconds', 'probe_ssl_earliest_cert_expiry'],
      millisecondsPerUnit: SECOND,
      isCountdown: false,
    },
  },
  gatus: {
    state: 'gatus_results_endpoint_success',
    checkCounter: 'gatus_results_total',
    nameLabel: 'name',
    groupLabel: 'group',
    // A push without a duration is 0.
    latency: { metric: 'gatus_results_duration_seconds', millisecondsPerUnit: SECOND, least: 1e-9 },
    certificate: {
      metrics: ['gatus_results_certificate_expiration_seconds'],
      millisecondsPerUnit: SECOND,
      isCountdown: true,
    },
  },
  'uptime-kuma': {
    state: 'monitor_status',
    hasOtherStates: true,
    nameLabel: 'monitor_name',
    latency: { metric: 'monitor_response_time', millisecondsPerUnit: 1, least: 0 },
    certificate: { metrics: ['monitor_cert_days_remaining'], millisecondsPerUnit: DAY, isCountdown: true },
    monitorLabels: ['monitor_id', 'monitor_type', 'monitor_url', 'monitor_hostname', 'monitor_port'],
  },
  // `instance` would publish internal addresses.
  up: { state: 'up', nameLabel: 'job', latency: { metric: 'scrape_duration_seconds', millisecondsPerUnit: SECOND } },
} satisfies Record<string, Source>;

export type SourceName = keyof typeof DESCRIPTIONS;
export const SOURCES: Record<SourceName, Source> = DESCRIPTIONS;
export const SOURCE_NAMES = Object.keys(SOURCES) as SourceName[];
