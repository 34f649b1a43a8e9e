import { decimalsSchema, listingSchema, unitSchema } from '../badges/schema.ts';
import {
  choice,
  dictionary,
  duration,
  flag,
  lenient,
  list,
  mustBe,
  number,
  oneOrMore,
  parseYamlBoolean,
  type Raw,
  scalar,
  section,
  text,
} from '../config-fields/fields.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { DEFAULT_SIZE, MARK_LINES, MAX_SIDE, SMALLEST_SIZE } from './options.ts';

export const MAX_QUERIES = 8;

const legend = scalar<boolean | string>(
  (written) => (written.includes('{{') ? written : parseYamlBoolean(written)),
  mustBe('true, false or a template such as "{{labels.instance}}"'),
  {
    description:
      'How the legend names each series. true shows the values of its public labels where there are several series, and false shows no legend. A template such as "{{labels.host}}" gives the name, and publishes the labels that it reads, whatever publicLabels says. A template under defaults.graph applies to the items of graphs, and reads only the labels that a graph\'s own publicLabels allows. Default: true.',
    type: ['boolean', 'string'],
  },
);

const sharedKeys = {
  last: duration('The window that is shown, up to now. A URL can ask for another with ?last=. Default: 1h.'),
  maxDuration: duration(
    'The longest window that a URL may ask for, or 0 for no limit. If it is shorter than last, it wins. Default: the same as last.',
  ),
  step: lenient(
    duration(
      'The time between two points. It is raised where the window would have more than 2,000 points. Default: for the picture 1m up to two days, and 5m up to 31 days; for the JSON a hundredth of the window, and at least 1m.',
    ),
  ),
  unit: unitSchema,
  decimals: lenient(decimalsSchema),
  valueTemplate: text(
    'A template, or the name of one under templates, that writes the numbers on the y axis. It wins over unit. Default: none.',
  ),
  valueExpr: text(
    'A CEL expression over result that writes the numbers on the y axis. It wins over valueTemplate and unit. Default: none.',
  ),
  yMin: number('The value at the bottom of the y axis. Default: it fits the data.'),
  yMax: number('The value at the top of the y axis. Default: it fits the data.'),
  legend,
  color: lenient(
    oneOrMore(
      "The colour of the first series, or a list of colours for the series in order. Any further series take the theme's colours. Default: the theme's colours.",
    ),
  ),
  fill: flag(
    'Whether to shade the area under each line. The y axis then reaches zero, unless yMin says otherwise. Default: false.',
  ),
  markLine: list(
    'Statistics of the first series to draw as dashed lines, each with its value above the plot. Default: none.',
    choice(MARK_LINES, 'A statistic.'),
  ),
  theme: choice(
    THEME_NAMES,
    "The colours. auto follows the viewer's light or dark setting, and is light in a PNG. docs/graphs.md lists the themes. Default: light.",
  ),
  width: number(`The width in pixels, from ${SMALLEST_SIZE.width} to ${MAX_SIDE}. Default: ${DEFAULT_SIZE.width}.`),
  height: number(`The height in pixels, from ${SMALLEST_SIZE.height} to ${MAX_SIDE}. Default: ${DEFAULT_SIZE.height}.`),
  font: text("Has no effect. It is accepted so that kromgo's configs load."),
  publicLabels: list(
    'The only labels that the legend and the JSON may list. Write [] for none. Default: all labels, or with a legend template only those that it reads.',
    text('A label name.'),
  ),
  gallery: listingSchema,
};

export const graphDefaultsSchema = section(
  'Defaults for every graph. It takes the keys of a graph, except id, name, query, queries, title and hidden.',
  {
    ...sharedKeys,
    legend: sharedKeys.legend.prefault(true),
    fill: sharedKeys.fill.prefault(false),
    theme: sharedKeys.theme.prefault('light'),
  },
).prefault({});

export const graphSchema = section('A graph over time, at /graphs/ID. It publishes the whole history of its queries.', {
  id: text('The name in the URL. A graph may have the same one as an entry. Required.'),
  name: lenient(text('Another spelling of id.')),
  query: text('The PromQL query. Its first 100 series are drawn. Required, unless queries is set.'),
  queries: lenient(
    dictionary(
      `Up to ${MAX_QUERIES} queries in place of query, each under its name in the legend: {Received: …, Sent: …}. They share the 100 series equally. Default: none.`,
    ),
  ),
  title: text('The heading. Default: the id.'),
  ...sharedKeys,
  hidden: flag(
    'Whether to leave the graph out of the gallery. Its URL still answers. Default: defaults.hidden, or false.',
  ),
}).meta({
  allOf: [
    { anyOf: [{ required: ['id'] }, { required: ['name'] }] },
    { anyOf: [{ required: ['query'] }, { required: ['queries'] }] },
  ],
});

export type RawGraph = Raw<typeof graphSchema>;
export type RawGraphDefaults = Raw<typeof graphDefaultsSchema>;
