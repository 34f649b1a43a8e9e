import { byName, type Diagnostics, type Path } from '../config-fields/diagnostics.ts';
import { itemsOf } from '../config-fields/fields.ts';
import type { ThemeName } from '../drawing/themes.ts';
import { MAX_TILES, type RawCard } from './schema.ts';

export interface CardConfig {
  name: string;
  /** Where in the config it is written. */
  path: Path;
  title?: string;
  /** Each item as it is written, and where. `items.ts` finds what they name. */
  writtenItems: [text: string, path: Path][];
  layout?: RawCard['layout'];
  sort?: string;
  columns?: number;
  theme: ThemeName;
}

function compileItems(written: RawCard['items'], path: Path, diagnostics: Diagnostics): CardConfig['writtenItems'] {
  diagnostics.requireKey(written, path, '[cpu, memory]');
  const items = itemsOf(written, path);
  if (written && items.length === 0 && !diagnostics.hasError([...path, 0])) {
    diagnostics.error(path, 'items is empty; name at least one entry');
  }
  if (items.length > MAX_TILES) {
    diagnostics.error(path, `items has ${items.length}, and a card holds ${MAX_TILES} tiles; split it into two cards`);
  }
  return items.map(([text, itemPath]) => [text.trim(), itemPath]);
}

function compileCard(raw: RawCard, path: Path, diagnostics: Diagnostics): CardConfig {
  const { id, title, items, layout, sort, columns, theme } = raw;
  diagnostics.requireKey(id, [...path, 'id'], 'overview');
  const writtenItems = compileItems(items, [...path, 'items'], diagnostics);
  return { name: id ?? '', path, title, writtenItems, layout, sort: sort?.trim(), columns, theme };
}

export function compileCards(
  raw: (RawCard | undefined)[] | undefined,
  diagnostics: Diagnostics,
): Map<string, CardConfig> {
  const cards = itemsOf(raw, ['cards']).map(([card, path]) => compileCard(card, path, diagnostics));
  return byName(cards, diagnostics);
}
