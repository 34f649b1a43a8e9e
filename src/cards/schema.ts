import { choice, list, type Raw, section, text, within } from '../config-fields/fields.ts';
import { THEME_NAMES } from '../drawing/themes.ts';

export const MAX_TILES = 48;
export const MAX_COLUMNS = 12;

export const cardSchema = section('Several badges as the tiles of one image, at /cards/ID.', {
  id: text('The name in the URL.'),
  title: text('The heading. Default: none.'),
  items: list(
    `What the tiles show, at most ${MAX_TILES}. An entry with each stands for all its members.`,
    text('A path as under /badges, such as cpu or disk/atlas, or a status badge, such as status/health.'),
  ),
  columns: within(1, MAX_COLUMNS, 'Tiles in a row. Default: up to 4, so that the rows are even.'),
  theme: choice(THEME_NAMES, 'The colours.').prefault('auto'),
}).meta({ required: ['id', 'items'] });

export type RawCard = Raw<typeof cardSchema>;
