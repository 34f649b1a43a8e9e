import {
  choice,
  duration,
  flag,
  list,
  number,
  type Raw,
  seconds,
  section,
  text,
  within,
} from '../config-fields/fields.ts';
import { lenient } from '../config-fields/lenient.ts';
import { UNIT_NAMES } from '../formulas/units.ts';
import { formatDuration } from '../lib/duration.ts';
import { REDUCER_NAMES } from '../prometheus/reduce.ts';
import { DEFAULT_MAX_DURATION, FORMATS } from './publication.ts';
import { STYLES } from './style.ts';

/** The `size` at which a badge is not scaled. */
export const NATURAL_SIZE = 11;

export const maxDurationSchema = duration(
  `The longest window a visitor may ask for; 0 is no cap. Default ${formatDuration(DEFAULT_MAX_DURATION)}.`,
);

export const historySchema = section(
  'Time series: format=history, format=chart and /graphs/NAME. Turning it on publishes the whole history of the query.',
  { enabled: flag('true serves time series.'), maxDuration: maxDurationSchema },
);

export const listingSchema = section('Appearance on the index page.', {
  hidden: flag('Keeps it off the index page. Its URL still answers.'),
});

export const publicLabelsSchema = list(
  'The only label names that answers may show; [] is none. Default: all.',
  text('A label name.'),
);

export const unitSchema = lenient(
  text(
    `What the number measures, so that it is shown readably: ${UNIT_NAMES.join(', ')}, or any other text, which is written after the number. It keeps three significant digits, and never cuts the whole part. A template or an expression wins over it. Default: none.`,
  ),
);

export const decimalsSchema = within(
  0,
  20,
  'Rounds the number to at most this many decimal places. Zeros at the end are dropped. Default: three significant digits with a unit, and no rounding without one.',
);

const style = choice(STYLES, 'The badge style. Default flat.');
const labelColor = text("The colour of the badge's left side.");
const sizeKeys = {
  size: within(0, 110, `Scales SVG badges by size/${NATURAL_SIZE}.`, 'number'),
  font: text('Accepted, and has no effect.'),
};

export const badgeSizeSchema = section('The size of SVG badges.', sizeKeys);

export const badgeDefaultsSchema = section('Defaults for every entry.', {
  style,
  labelColor,
  ...sizeKeys,
  gallery: listingSchema,
}).prefault({});

const colorRange = section('A colour for the numbers from min to max, both included.', {
  color: text('A shields.io name, a hex colour or a CSS colour. Put "#e05d44" in quotes.'),
  min: number("Default: just above the previous range's max, or minus infinity."),
  max: number('Default: infinity.'),
  valueOverride: text('Text to show in place of the number.'),
});

export const entrySchema = section('One published value.', {
  name: text('The name in the URL: /NAME and /badges/NAME.'),
  id: text('The same as name.'),
  query: text('The PromQL query.'),
  title: text("The badge's left text. Default: the name. With each, it may be a template over labels."),
  label: text('Show the value of this label instead of the number.'),
  prefix: text('Text before the value.').prefault(''),
  suffix: text('Text after the value.').prefault(''),
  unit: unitSchema,
  decimals: decimalsSchema,
  valueTemplate: text('A Handlebars or Go template, or the name of one under templates.'),
  valueExpr: text('A CEL expression over result and labels that gives the text.'),
  value: text('The same as valueExpr.'),
  colors: list('Colour ranges. The last one that matches wins.', colorRange),
  color: text('The colour where no range matches. Anything but a colour or a bare word is read as colorExpr.'),
  colorExpr: text('A CEL expression over result and labels that gives the colour.'),
  noData: text('For an empty or NaN result: a number stands in as the value, and other text is shown as it is.'),
  labelColor,
  style,
  icon: text('si:SLUG from Simple Icons, or mdi:NAME from Material Design Icons.'),
  hidden: flag('Keeps the entry off the index page. Its URL still answers.'),
  gallery: listingSchema,
  history: historySchema,
  timeseries: historySchema,
  cacheSeconds: seconds('Overrides cache.maxAge.'),
  formats: list('The only formats that are served; [] is none.', choice(FORMATS, 'A format.')),
  publicLabels: publicLabelsSchema,
  type: choice(['instant', 'range'], 'range reduces a window of time to one value.').prefault('instant'),
  range: section('The window for type: range.', {
    last: duration("The window's length."),
    offset: duration('How long ago the window ends.').prefault(0),
    step: duration('Time between points. Default: a hundredth of the window, at least 1m.'),
    reduce: choice(REDUCER_NAMES, 'How the points become one value.').prefault('last'),
  }),
  each: text('Serve a badge for each value of this label, at /NAME/VALUE.'),
  sparkline: duration("Draw this window's trend inside the SVG badge."),
}).meta({ required: ['query'], anyOf: [{ required: ['name'] }, { required: ['id'] }] });

export type RawEntry = Raw<typeof entrySchema>;
export type RawBadgeDefaults = Raw<typeof badgeDefaultsSchema>;
