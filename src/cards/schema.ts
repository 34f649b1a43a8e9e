import { choice, list, type Raw, section, text, within } from '../config-fields/fields.ts';
import { THEME_NAMES } from '../drawing/themes.ts';

export const MAX_TILES = 48;
export const MAX_COLUMNS = 12;
/** The card that `init` writes. Its title is the gallery's heading. */
export const MAIN_CARD_ID = 'overview';

export const cardSchema = section('A card: several badges as the tiles of one image, at /cards/ID.', {
  id: text('The name in the URL. Required.'),
  title: text('The heading. Default: none.'),
  items: list(
    `What the tiles show, in order. A family stands for all its members. A card holds ${MAX_TILES} tiles: past that, the largest families are cut short, and the card says how many it left out. Required.`,
    text(
      "An entry's id such as cpu, one member such as disk/atlas, or a status badge such as status/health. It is read as a URL under /badges is. An entry must have badge among its formats.",
    ),
  ),
  columns: within(
    1,
    MAX_COLUMNS,
    'How many tiles stand in a row. A URL can change it with ?columns=. Default: up to 4, chosen so that the rows are even.',
  ),
  theme: choice(
    THEME_NAMES,
    "The colours, as for a graph. auto follows the viewer's light or dark setting, and is light in a PNG. Default: auto.",
  ).prefault('auto'),
}).meta({ required: ['id', 'items'] });

export type RawCard = Raw<typeof cardSchema>;
