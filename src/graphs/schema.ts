import { decimalsSchema, listingSchema, publicLabelsSchema, unitSchema } from '../badges/schema.ts';
import { choice, duration, flag, list, number, type Raw, section, text } from '../config-fields/fields.ts';
import { lenient } from '../config-fields/lenient.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { DEFAULT_SIZE, MARK_LINES, MAX_SIDE } from './options.ts';

const sharedKeys = {
  last: duration('The window that is shown unless the URL asks for another. Default 1h.'),
  maxDuration: duration('The longest window a visitor may ask for; 0 is no cap. Default: last.'),
  width: number(`In pixels, at most ${MAX_SIDE}. Default ${DEFAULT_SIZE.width}.`),
  height: number(`In pixels, at most ${MAX_SIDE}. Default ${DEFAULT_SIZE.height}.`),
  legend: flag("Whether to show each series' label values."),
  fill: flag('Whether to shade the area under the lines.'),
  theme: choice(THEME_NAMES, 'The colours.'),
  font: text('Accepted, and has no effect.'),
  valueExpr: text('A CEL expression over result that formats the y axis.'),
  valueTemplate: text('A template, or the name of one, that formats the y axis.'),
  unit: unitSchema,
  decimals: lenient(decimalsSchema),
  yMin: number('The bottom of the y axis.'),
  yMax: number('The top of the y axis.'),
  markLine: list('Dashed lines for the first series.', choice(MARK_LINES, 'A statistic.')),
  publicLabels: publicLabelsSchema,
  gallery: listingSchema,
};

export const graphDefaultsSchema = section('Defaults for every graph.', {
  ...sharedKeys,
  legend: sharedKeys.legend.prefault(true),
  fill: sharedKeys.fill.prefault(false),
  theme: sharedKeys.theme.prefault('light'),
}).prefault({});

export const graphSchema = section('One published time series, at /graphs/ID.', {
  id: text('The name in the URL.'),
  query: text('The PromQL query.'),
  title: text('The heading. Default: the id.'),
  ...sharedKeys,
  hidden: flag('The same as gallery.hidden.'),
}).meta({ required: ['id', 'query'] });

export type RawGraph = Raw<typeof graphSchema>;
export type RawGraphDefaults = Raw<typeof graphDefaultsSchema>;
