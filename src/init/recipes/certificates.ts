import type { Recipe, Variant } from '../recipe.ts';

/** An expiry time of 0 stands for a certificate that has not been issued. */
function soonest(source: string, metric: string): Variant {
  return { source, query: `(min(${metric} > 0) - time()) / 86400` };
}

export const CERTIFICATE: Recipe = {
  name: 'certificate',
  about: 'The days until the first certificate expires.',
  needs: {
    exporter: 'cert-manager or blackbox_exporter',
    metrics: ['certmanager_certificate_expiration_timestamp_seconds'],
    otherwise: 'no certificate has been issued yet',
  },
  keys: {
    title: 'Next certificate',
    icon: 'mdi:certificate',
    unit: 'days',
    decimals: 0,
    colors: [
      { color: 'red', max: 0, valueOverride: 'expired' },
      { color: 'red', max: 7 },
      { color: 'orange', max: 14 },
      { color: 'green' },
    ],
  },
  variants: [
    soonest('cert-manager', 'certmanager_certificate_expiration_timestamp_seconds'),
    soonest('blackbox_exporter', 'probe_ssl_earliest_cert_expiry'),
  ],
};
