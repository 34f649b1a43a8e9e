import { memberName } from '../badges/family.ts';
import { sum } from '../lib/numbers.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { NamedTile, OnTileMistake, TileSource } from '../publishing/badges.ts';
import type { Card } from './items.ts';
import { MAX_TILES, TABLE_SIZE } from './schema.ts';
import { joinFamilies, queryColumns, type TableContent, tilesOf } from './table.ts';

export interface CardContent {
  /** A tile's name is the card's item as it is written, followed by the member where that item is a whole family. */
  tiles: NamedTile[];
  /** Set where the card is a table. `tiles` are then its cells. */
  table?: TableContent;
  /** How many members of families found no room. */
  omitted: number;
}

/** Deals the tiles out one at a time, so that a family that has grown pushes no other item off the card. */
function shareTiles(wanted: number[]): number[] {
  const shares = wanted.map(() => 0);
  let left = Math.min(MAX_TILES, sum(wanted));
  for (let round = 1; left > 0; round++) {
    for (const [index, count] of wanted.entries()) {
      if (left === 0 || count < round) continue;
      shares[index] = round;
      left--;
    }
  }
  return shares;
}

async function takeTiles({ items }: Card, sources: TileSource[]): Promise<CardContent> {
  const wanted = sources.map(({ count }) => count);
  const shares = shareTiles(wanted);
  const byItem = await Promise.all(sources.map((source, index) => Promise.all(source.take(shares[index] as number))));
  const tiles = items.flatMap(({ written }, index) =>
    (byItem[index] ?? []).map((tile) => ({ ...tile, name: memberName(written, tile.member) })),
  );
  return { tiles, omitted: sum(wanted) - tiles.length };
}

function contentOf(table: TableContent): CardContent {
  return { table, tiles: tilesOf(table), omitted: table.omittedRows };
}

/**
 * Asks for all items at once, so the card waits no longer than its slowest badge. It never throws for a tile.
 * The function that it gives makes the tiles, and waits for no query. A table has hundreds, so that is left until it is drawn.
 */
export async function queryCard(
  card: Card,
  queries: QueryContext,
  onMistake: OnTileMistake,
): Promise<() => Promise<CardContent>> {
  if (!card.isTable) {
    const sources = await Promise.all(card.items.map((item) => item.query(queries, onMistake)));
    return () => takeTiles(card, sources);
  }
  const wholeTable = await card.items[0]?.table?.(queries, TABLE_SIZE.rows);
  if (wholeTable) return async () => contentOf({ ...wholeTable, omittedColumns: 0 });
  const columns = await queryColumns(card, queries, onMistake);
  return async () => contentOf(await joinFamilies(card, columns));
}

/** What the card's tiles say, for a dashboard widget. `title` is the id where the card has no heading. */
export function cardJson({ name, title = name }: Card, { tiles }: CardContent): string {
  const items = tiles.map(({ name: item, data: { label, message, color, result } }) => [
    item,
    { title: label, value: message, color, result: Number.isFinite(result) ? result : undefined },
  ]);
  return JSON.stringify({ id: name, title, items: Object.fromEntries(items) });
}
