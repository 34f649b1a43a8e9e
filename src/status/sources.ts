/** Turns a metric's name into PromQL for its value. */
type Select = (metric: string) => string;

/** How one kind of prober writes its results. */
export interface Source {
  /** A gauge that is 1 for up and 0 for down. */
  state: string;
  /** The gauge is also 2 for pending and 3 for maintenance. */
  hasOtherStates?: boolean;
  nameLabel: string;
  groupLabel?: string;
  /** Must carry the same labels as `state`. */
  latency: { metric: string; millisecondsPerUnit: number; isNegativeForNone?: boolean };
  /** PromQL for the days that a certificate has left. */
  certificateDays?(select: Select): string;
  /** Labels in which two monitors differ, for a prober that lets them share a name. */
  monitorLabels?: readonly string[];
}

const DESCRIPTIONS = {
  blackbox: {
    state: 'probe_success',
    nameLabel: 'instance',
    latency: { metric: 'probe_duration_seconds', millisecondsPerUnit: 1000 },
    certificateDays(select) {
      // The first ignores an expired cross-signed chain that no client uses. It is not positive without verification.
      const verified = select('probe_ssl_last_chain_expiry_timestamp_seconds');
      const earliest = select('probe_ssl_earliest_cert_expiry');
      return `((${verified} > 0 or ${earliest} > 0) - time()) / 86400`;
    },
  },
  gatus: {
    state: 'gatus_results_endpoint_success',
    nameLabel: 'name',
    groupLabel: 'group',
    latency: { metric: 'gatus_results_duration_seconds', millisecondsPerUnit: 1000 },
    certificateDays: (select) => `${select('gatus_results_certificate_expiration_seconds')} / 86400`,
  },
  'uptime-kuma': {
    state: 'monitor_status',
    hasOtherStates: true,
    nameLabel: 'monitor_name',
    latency: { metric: 'monitor_response_time', millisecondsPerUnit: 1, isNegativeForNone: true },
    certificateDays: (select) => select('monitor_cert_days_remaining'),
    monitorLabels: ['monitor_id', 'monitor_type', 'monitor_url', 'monitor_hostname', 'monitor_port'],
  },
  // `instance` would publish internal addresses.
  up: { state: 'up', nameLabel: 'job', latency: { metric: 'scrape_duration_seconds', millisecondsPerUnit: 1000 } },
} satisfies Record<string, Source>;

export type SourceName = keyof typeof DESCRIPTIONS;
export const SOURCES: Record<SourceName, Source> = DESCRIPTIONS;
export const SOURCE_NAMES = Object.keys(SOURCES) as SourceName[];
