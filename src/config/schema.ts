import * as z from 'zod';
import { entry, gallery, history, labelColor, style } from '../badges/schema.ts';
import { graph, graphDefaults } from '../graphs/schema.ts';
import { choice, dictionary, duration, flag, list, seconds, section, text, within } from '../lib/fields.ts';
import { SOURCE_NAMES } from '../status/sources.ts';

const url = text('The base URL of the Prometheus API. PROMETHEUS_URL wins over it.');

const backend = section('The Prometheus API, and how to be let in.', {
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
    caFile: text('A PEM file with the certificate authority to trust.'),
    certFile: text('A PEM file with the client certificate.'),
    keyFile: text("A PEM file with the client certificate's key."),
    insecureSkipVerify: flag('Accept any server certificate. Default false.'),
  }),
});

const badgeSize = {
  size: within(0, 110, 'Scales SVG badges by size/11.', 'number'),
  font: text('Accepted, and has no effect.'),
};

const status = section('Uptime badges and a status page, at /status.', {
  title: text('The heading of the page. Default Status.'),
  days: within(1, 90, 'How many daily bars the page has. Default 30.'),
  services: list(
    'Which probes are published.',
    section('The services that one selector finds.', {
      source: choice(SOURCE_NAMES, 'What wrote the metrics.'),
      match: text('A label selector in quotes, such as \'{job="websites"}\'.'),
      group: text('The group that these services are shown under.'),
      groupLabel: text('Take the group from this label.'),
      nameLabel: text('Take the name from this label. The default depends on the source.'),
      names: dictionary('The name to show for a value of nameLabel.'),
    }).meta({ required: ['source', 'match'] }),
  ),
}).meta({ required: ['services'] });

export const configFile = section('The values that promshield publishes.', {
  prometheus: z
    .union([url, backend])
    .meta({ description: `A URL, or a block. $\{NAME} is replaced from the environment.` }),
  metrics: list('The entries.', entry),
  templates: dictionary('Templates by name, for valueTemplate.'),
  hideAll: flag('Whether entries under metrics stay off the index page. Default true.'),
  history,
  cache: section('Caching, in promshield and in front of it.', {
    enabled: flag('false sends no-store, and turns ttl and staleIfError to 0 unless they are written. Default true.'),
    maxAge: seconds('Seconds that browsers and proxies may keep an answer. Default 60.'),
    ttl: duration("How long a query's result is reused. Default 5s."),
    staleIfError: duration('How long the last good value is served while Prometheus fails. Default 5m.'),
  }),
  badge: section('The size of SVG badges.', badgeSize),
  badges: list('Entries that are on the index page, and have no raw format, unless they say otherwise.', entry),
  graphs: list('The graphs.', graph),
  defaults: section('Defaults for entries and graphs.', {
    badge: section('Defaults for every entry.', { style, labelColor, ...badgeSize, gallery }),
    graph: graphDefaults,
    hidden: flag('Whether entries and graphs stay off the index page.'),
    cacheSeconds: seconds('Overrides cache.maxAge; 0 is unset.'),
    timeseries: history,
  }),
  gallery: section('The index page.', { enabled: flag('false makes / a blank page. Default true.') }),
  favicon: text('A base64 PNG, GIF or ICO, served at /favicon.ico.'),
  status,
}).meta({ title: 'promshield config', patternProperties: { '^x-': { description: 'Free for YAML anchors.' } } });

export type RawConfig = z.output<typeof configFile>;
export type RawBackend = z.output<typeof backend>;
