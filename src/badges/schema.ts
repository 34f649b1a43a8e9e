import {
  choice,
  duration,
  flag,
  lenient,
  list,
  number,
  oneOrMore,
  type Raw,
  seconds,
  section,
  text,
  within,
} from '../config-fields/fields.ts';
import { MAX_ICON_BYTES, MAX_ICON_SIDE } from '../drawing/icon-file.ts';
import { UNIT_NAMES } from '../formulas/units.ts';
import { formatDuration } from '../lib/duration.ts';
import { REDUCER_NAMES } from '../prometheus/reduce.ts';
import { STYLES } from './style.ts';
import { DEFAULT_MAX_DURATION, FORMATS } from './visibility.ts';

/** The `size` at which a badge is not scaled. */
export const NATURAL_SIZE = 11;

export const historySchema = section(
  "Publishes an entry's past as well as its value: at /graphs/NAME, and with format=history and format=chart.",
  {
    enabled: flag('Whether to publish the history. Default: false.'),
    maxDuration: duration(
      `The longest window that a URL may ask for, or 0 for no limit. Default: ${formatDuration(DEFAULT_MAX_DURATION)}.`,
    ),
  },
);

export const listingSchema = section("kromgo's place for hidden.", {
  hidden: flag('Whether to leave it out of the gallery. Its URL still answers. Default: as for hidden.'),
});

export const unitSchema = lenient(
  text(
    `What the number measures, so that it is shown readably: ${UNIT_NAMES.join(', ')}, or any other text, which is written after the number. A template or an expression wins over it. Default: none.`,
  ),
);

export const decimalsSchema = within(
  0,
  20,
  'Rounds the number to at most this many decimal places. A half is rounded away from zero, and zeros at the end are dropped. Default: none.',
);

const style = choice(STYLES, "The badge's style, as on shields.io. A URL can change it with ?style=. Default: flat.");
const labelColor = text("The colour of the badge's left side, behind its title. Default: dark grey.");
const sizeKeys = {
  size: within(
    0,
    110,
    `How large badges are drawn: ${2 * NATURAL_SIZE} is twice the usual size, and 0 counts as unset. Default: ${NATURAL_SIZE}.`,
    'number',
  ),
  font: text("Has no effect. It is accepted so that kromgo's configs load."),
};

export const badgeSizeSchema = section("kromgo's older place for defaults.badge.size.", sizeKeys);

export const badgeDefaultsSchema = section('Defaults for every entry.', {
  style,
  labelColor,
  ...sizeKeys,
  gallery: listingSchema,
}).prefault({});

const colorRange = section(
  'A colour for the numbers from min to max, both included. A colour range with neither is the fallback, wherever it stands.',
  {
    color: text(
      'A shields.io name such as green, a hex colour in quotes such as "#e05d44", or a CSS colour. Default: the entry\'s color.',
    ),
    min: number(
      "The lowest number. Without it, a colour range starts just above the previous one's max, if that is lower than its own. Default: no limit.",
    ),
    max: number('The highest number. Default: no limit.'),
    valueOverride: text('Text to show in place of the number. Default: the number.'),
  },
);

const range = section('The window that an entry with "type: range" reduces to one value.', {
  last: duration("The window's length. Required."),
  offset: duration('How long ago the window ends. Default: 0, which is now.').prefault(0),
  step: duration(
    'The time between two points. A window of n steps has n + 1 points, and the last lies on its end. A step that gives more than 600,000 points is raised, with a warning. A long window is read 2,000 points at a time, so the range_ and running_ functions of VictoriaMetrics see only one such piece. Default: 1m for max, min and avg; otherwise a hundredth of the window, and at least 1m.',
  ),
  reduce: choice(
    REDUCER_NAMES,
    'How the points of each series become one value. Points that are not finite are skipped. Default: last.',
  ).prefault('last'),
});

export const entrySchema = section('An entry: one query, whose value is published as a badge.', {
  id: text('The name in the URL, as in /badges/ID. Required.'),
  name: text('Another spelling of id. It wins where both are set.'),
  query: text('The PromQL query. Its first series is shown, unless each is set. Required.'),
  title: text(
    "The badge's left text. With each, it may be a template over labels, which publishes the labels that it reads. A badge with an icon and no title shows the icon alone. Default: the id, or a member's label values.",
  ),
  unit: unitSchema,
  decimals: decimalsSchema,
  label: text(
    'A Prometheus label whose value is shown in place of the number. A series without it is "no data". Default: none.',
  ),
  prefix: text('Text to put before the value. Default: none.').prefault(''),
  suffix: text('Text to put after the value. Default: none.').prefault(''),
  valueTemplate: text(
    'A Handlebars or Go template that gives the text, or the name of one under templates. It can read value, result and labels. Default: none.',
  ),
  valueExpr: text(
    'A CEL expression over result and labels that gives the text. It wins over unit, decimals, valueOverride and valueTemplate. It also runs for NaN, unless noData is set. Default: none.',
  ),
  value: text("kromgo's older spelling of valueExpr."),
  noData: text(
    'What to show when the result is empty or NaN. A number is formatted and coloured like a real value. Other text is shown as it is, in grey. Default: "no data".',
  ),
  colors: list(
    'Colour ranges, which choose the colour by the exact number. The last one that matches wins. A number between two that are at most 1 apart takes the lower one, unless that is a single value. Default: none.',
    colorRange,
  ),
  color: text('The colour where no colour range matches. Default: blue.'),
  colorExpr: text(
    'A CEL expression over result and labels that gives the colour. It wins over colors and color. Default: none.',
  ),
  labelColor,
  style,
  icon: text(
    `si:SLUG from Simple Icons, mdi:NAME from Material Design Icons, or the path of an SVG or PNG, relative to the config file. A file may have ${MAX_ICON_BYTES / 1024} KiB, and a PNG ${MAX_ICON_SIDE} pixels a side. Default: none.`,
  ),
  sparkline: duration('Draws the trend over this window inside the badge, and so publishes its shape. Default: none.'),
  each: oneOrMore(
    "A label, or a list of labels. The entry becomes a family with a badge for each value, at /badges/ID/VALUE or /badges/ID?member=VALUE. A list's values are joined with commas; where that would give two members one name, a comma inside a value gets a backslash. A series that lacks one of the labels, or whose name would be over 1,024 characters, is left out. The values are public, whatever publicLabels says. Default: none.",
  ),
  type: choice(
    ['instant', 'range'],
    'instant shows the value now. range reduces a window of time to one value, as the range key says. Default: instant.',
  ).prefault('instant'),
  range,
  history: historySchema,
  timeseries: historySchema.meta({ description: "kromgo's older spelling of history." }),
  hidden: flag(
    'Whether to leave the entry out of the gallery, along with any card that shows it. Its URL still answers. Default: defaults.hidden, or else false under badges and true under metrics.',
  ),
  gallery: listingSchema,
  formats: list(
    'The only formats that are served. Write [] for none. badge covers the SVG, the PNG and a tile on a card. shields is the JSON for shields.io. raw and details are JSON with the exact number and the labels. history, chart and graph also need history.enabled. Default: all but raw under badges, and all under metrics.',
    choice(FORMATS, 'A format.'),
  ),
  publicLabels: list(
    'The only labels that the JSON formats and a legend may list. Write [] for none. It does not limit label, each, a template or an expression. Without it, the history takes defaults.graph.publicLabels. Default: all labels.',
    text('A label name.'),
  ),
  cacheSeconds: seconds('How many seconds browsers and proxies may keep its answers. Default: cache.maxAge.'),
}).meta({ required: ['query'], anyOf: [{ required: ['name'] }, { required: ['id'] }] });

export type RawEntry = Raw<typeof entrySchema>;
export type RawBadgeDefaults = Raw<typeof badgeDefaultsSchema>;
