import type { Recipe, Variant } from '../recipe.ts';

/** A former issuer's series can stay beside the new one. An expiry of 0 stands for a certificate not yet issued. */
const MANAGED = `max by (cluster, namespace, exported_namespace, name) (
  certmanager_certificate_expiration_timestamp_seconds
) > 0`;
/** The first gauge, from blackbox_exporter 0.17, ignores an expired cross-signed chain. It needs a verified chain. */
const PROBED = 'probe_ssl_last_chain_expiry_timestamp_seconds > 0\n  or probe_ssl_earliest_cert_expiry > 0';

function soonest(source: string, expiries: string): Variant {
  return { source, query: `(min(${expiries}) - time()) / 86400` };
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
  variants: [soonest('cert-manager', MANAGED), soonest('blackbox_exporter', PROBED)],
};
