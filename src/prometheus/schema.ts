import * as z from 'zod';
import { dictionary, flag, section, text } from '../config-fields/fields.ts';

const url = text(
  'The base URL of the Prometheus API, without /api/v1. It may have a path and user:password@. PROMETHEUS_URL replaces it.',
);

export const backendSection = section('The Prometheus API, and how to be let in.', {
  url,
  headers: dictionary('Headers for every query, such as X-Scope-OrgID for Mimir.'),
  params: dictionary('URL parameters for every query, such as partial_response for Thanos.'),
  basicAuth: section('HTTP basic authentication.', {
    username: text('The user.'),
    password: text('The password.'),
    passwordFile: text('A file with the password, read for each query.'),
  }),
  bearerToken: text('A bearer token.'),
  bearerTokenFile: text('A file with a bearer token, read for each query.'),
  tls: section('For an https URL.', {
    caFile: text(
      'A PEM file with the certificate authority to trust. No other authority is then trusted, not even those of SSL_CERT_FILE.',
    ),
    certFile: text('A PEM file with the client certificate.'),
    keyFile: text("A PEM file with the client certificate's key."),
    insecureSkipVerify: flag('Accept any server certificate.').prefault(false),
  }),
});

export const prometheusSchema = z
  .union([url, backendSection])
  .meta({
    description: `A URL, or a section with these keys. In its values, $\{NAME} is replaced from the environment, $\{NAME:-default} falls back where the variable is unset or empty, and $$\{NAME} stays as $\{NAME}.`,
  })
  .optional();
