import { authSchema } from '../auth/config.ts';
import { badgeDefaultsSchema, badgeSizeSchema, entrySchema, historySchema } from '../badges/schema.ts';
import { cardSchema } from '../cards/schema.ts';
import { dictionary, flag, list, type Raw, seconds, section, timeZone } from '../config-fields/fields.ts';
import { faviconSchema, gallerySchema } from '../gallery/config.ts';
import { graphDefaultsSchema, graphSchema } from '../graphs/schema.ts';
import { UTC } from '../lib/time-zone.ts';
import { prometheusSchema } from '../prometheus/config.ts';
import { cacheSchema } from '../server/cache-config.ts';
import { statusSchema } from '../status/schema.ts';

/** The whole file. Each feature describes its own section. */
export const configSchema = section('The values that promshield publishes.', {
  prometheus: prometheusSchema,
  metrics: list('The entries.', entrySchema),
  templates: dictionary('Templates by name, for valueTemplate.'),
  hideAll: flag('Whether entries under metrics stay off the index page. They do, unless defaults says otherwise.'),
  history: historySchema,
  cache: cacheSchema,
  badge: badgeSizeSchema,
  badges: list('Entries that are on the index page, and have no raw format, unless they say otherwise.', entrySchema),
  graphs: list('The graphs.', graphSchema),
  cards: list('The cards.', cardSchema),
  defaults: section('Defaults for entries and graphs.', {
    badge: badgeDefaultsSchema,
    graph: graphDefaultsSchema,
    hidden: flag('Whether entries and graphs stay off the index page.'),
    cacheSeconds: seconds('Overrides cache.maxAge; 0 is unset.'),
    timeseries: historySchema,
  }).prefault({}),
  auth: authSchema,
  gallery: gallerySchema,
  favicon: faviconSchema,
  timezone: timeZone('The time zone of the status page, and of the axes of graphs.').prefault(UTC),
  status: statusSchema,
}).meta({ title: 'promshield config', patternProperties: { '^x-': { description: 'Free for YAML anchors.' } } });

export type RawConfig = Raw<typeof configSchema>;
