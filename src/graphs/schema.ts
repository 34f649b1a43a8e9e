import type * as z from 'zod';
import { gallery, publicLabels } from '../badges/schema.ts';
import { choice, duration, flag, list, number, section, text } from '../lib/fields.ts';
import { MARK_LINES, THEME_NAMES } from './options.ts';

const shared = {
  maxDuration: duration('The longest window a visitor may ask for; 0 is no cap. Default 1h.'),
  width: number('In pixels, at most 2048. Default 600.'),
  height: number('In pixels, at most 2048. Default 200.'),
  legend: flag("Whether to show each series' label values. Default true."),
  fill: flag('Whether to shade the area under the lines. Default false.'),
  theme: choice(THEME_NAMES, 'The colours. Default light.'),
  font: text('Accepted, and has no effect.'),
  valueExpr: text('A CEL expression over result that formats the y axis.'),
  valueTemplate: text('A template, or the name of one, that formats the y axis.'),
  yMin: number('The bottom of the y axis.'),
  yMax: number('The top of the y axis.'),
  markLine: list('Dashed lines for the first series.', choice(MARK_LINES, 'A statistic.')),
  publicLabels,
  gallery,
};

export const graphDefaults = section('Defaults for every graph.', shared);

export const graph = section('One published time series, at /graphs/ID.', {
  id: text('The name in the URL.'),
  query: text('The PromQL query.'),
  title: text('The heading. Default: the id.'),
  ...shared,
  hidden: flag('The same as gallery.hidden.'),
}).meta({ required: ['id', 'query'] });

export type RawGraph = z.output<typeof graph>;
