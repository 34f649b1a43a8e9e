import { authSchema } from '../auth/schema.ts';
import { badgeDefaultsSchema, badgeSizeSchema, entrySchema, historySchema } from '../badges/schema.ts';
import { cardSchema } from '../cards/schema.ts';
import { dictionary, flag, list, type Raw, seconds, section, timeZone } from '../config-fields/fields.ts';
import { faviconSchema, gallerySchema } from '../gallery/schema.ts';
import { graphDefaultsSchema, graphSchema } from '../graphs/schema.ts';
import { UTC } from '../lib/time-zone.ts';
import { prometheusSchema } from '../prometheus/schema.ts';
import { cacheSchema } from '../server/cache/schema.ts';
import { statusSchema } from '../status/schema.ts';

/** The whole file. Each feature describes its own section. */
export const configSchema = section('The values that promshield publishes.', {
  prometheus: prometheusSchema,
  badges: list('The entries. Each is one query, and how its result is shown.', entrySchema),
  graphs: list('The graphs.', graphSchema),
  cards: list('The cards, each of which shows several badges as one image.', cardSchema),
  status: statusSchema,
  auth: authSchema,
  timezone: timeZone('The time zone of the status page, and of the axes of graphs.').prefault(UTC),
  templates: dictionary('Templates by name, for valueTemplate.'),
  defaults: section('Defaults for entries and graphs.', {
    badge: badgeDefaultsSchema,
    graph: graphDefaultsSchema,
    hidden: flag('Whether entries, graphs and status badges stay out of the gallery. Default: false.'),
    cacheSeconds: seconds("kromgo's older place for cache.maxAge, which it replaces unless it is 0."),
    timeseries: historySchema.meta({ description: "kromgo's place for the default of history." }),
  }).prefault({}),
  cache: cacheSchema,
  gallery: gallerySchema,
  favicon: faviconSchema,
  metrics: list(
    "kromgo's older form of badges. Its entries are hidden from the gallery, and also serve the raw format.",
    entrySchema,
  ),
  hideAll: flag('Whether the entries under metrics stay out of the gallery. Default: defaults.hidden, or else true.'),
  history: historySchema.meta({ description: 'The default of history for the entries under metrics.' }),
  badge: badgeSizeSchema,
}).meta({ title: 'promshield config', patternProperties: { '^x-': { description: 'Free for YAML anchors.' } } });

export type RawConfig = Raw<typeof configSchema>;
