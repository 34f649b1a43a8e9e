export type ProbeState = 'up' | 'down' | 'pending' | 'maintenance';

/** How one kind of prober writes its results. */
export interface Source {
  /** A gauge that is 1 for up and 0 for down. */
  state: string;
  /** What its other values mean, if it has any. */
  otherStates?: Record<number, ProbeState>;
  nameLabel: string;
  groupLabel?: string;
  /** Must carry the same labels as `state`. */
  latency?: { metric: string; millisecondsPerUnit: number };
  /** `toDays` turns PromQL for the metric into PromQL for the days left. */
  certificate?: { metric: string; toDays(value: string): string };
}

const DESCRIPTIONS = {
  blackbox: {
    state: 'probe_success',
    nameLabel: 'instance',
    latency: { metric: 'probe_duration_seconds', millisecondsPerUnit: 1000 },
    certificate: { metric: 'probe_ssl_earliest_cert_expiry', toDays: (expiry) => `((${expiry} > 0) - time()) / 86400` },
  },
  gatus: {
    state: 'gatus_results_endpoint_success',
    nameLabel: 'name',
    groupLabel: 'group',
    latency: { metric: 'gatus_results_duration_seconds', millisecondsPerUnit: 1000 },
    certificate: { metric: 'gatus_results_certificate_expiration_seconds', toDays: (left) => `${left} / 86400` },
  },
  'uptime-kuma': {
    state: 'monitor_status',
    otherStates: { 2: 'pending', 3: 'maintenance' },
    nameLabel: 'monitor_name',
    latency: { metric: 'monitor_response_time', millisecondsPerUnit: 1 },
    certificate: { metric: 'monitor_cert_days_remaining', toDays: (days) => days },
  },
  // `instance` would publish internal addresses.
  up: { state: 'up', nameLabel: 'job', latency: { metric: 'scrape_duration_seconds', millisecondsPerUnit: 1000 } },
} satisfies Record<string, Source>;

export const SOURCES: Record<keyof typeof DESCRIPTIONS, Source> = DESCRIPTIONS;
export const SOURCE_NAMES = Object.keys(SOURCES) as (keyof typeof SOURCES)[];
