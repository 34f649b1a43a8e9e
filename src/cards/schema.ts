import { choice, lenient, list, type Raw, section, text, within } from '../config-fields/fields.ts';
import { THEME_NAMES } from '../drawing/themes.ts';

export const MAX_TILES = 48;
export const MAX_COLUMNS = 12;
export const TABLE_SIZE = { rows: 48, columns: 8 };
/** The card that `init` writes. Its title is the gallery's heading. */
export const MAIN_CARD_ID = 'overview';

export const cardSchema = section('A card: several badges in one image, as tiles or as a table, at /cards/ID.', {
  id: text('The name in the URL. Required.'),
  title: text('The heading. Default: none.'),
  layout: lenient(
    choice(
      ['tiles', 'table'],
      `A table has a column for each item, which must be a family, and a row for each member. With status as its only item, it has a row for each service. It holds ${TABLE_SIZE.rows} rows and ${TABLE_SIZE.columns} columns. Default: tiles.`,
    ),
  ),
  sort: lenient(
    text(
      'One of the items of a table. Its largest values come first, and get a bar. Default: rows in the order of their names.',
    ),
  ),
  items: list(
    `What it shows, in order. A family stands for all its members. A card holds ${MAX_TILES} tiles: past that, the largest families are cut short, and the card says how many it left out. Required.`,
    text(
      "An entry's id such as cpu, one member such as disk/atlas, a status badge such as status/health, or all services as status or status?group=G. It is read as a URL under /badges is. An entry must have badge among its formats.",
    ),
  ),
  columns: within(
    1,
    MAX_COLUMNS,
    'How many tiles stand in a row. With 1 or 2, a table takes its narrow form. A URL can change it with ?columns=. Default: up to 4, chosen so that the rows are even.',
  ),
  theme: choice(THEME_NAMES, 'The colours, as for a graph. Default: auto.').prefault('auto'),
}).meta({ required: ['id', 'items'] });

export type RawCard = Raw<typeof cardSchema>;
