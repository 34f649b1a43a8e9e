// Joins a card's families into a table: a column for each, and a row for each member that any of them has.
import { memberName } from '../badges/family.ts';
import { clamp } from '../lib/numbers.ts';
import { naturalOrder } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import {
  type ColumnSource,
  failedTile,
  type Members,
  type NamedTile,
  type OnTileMistake,
  type Table,
} from '../publishing/badges.ts';
import type { Card, Item } from './items.ts';
import { TABLE_SIZE } from './schema.ts';

export interface TableContent extends Table {
  omittedColumns: number;
}

/** It has either its members or its failure. */
export interface Column {
  written: string;
  heading: string;
  members?: Members;
  failure?: NamedTile;
}

async function queryColumn(
  { written, column }: Item,
  queries: QueryContext,
  onMistake: OnTileMistake,
): Promise<Column> {
  const { heading, query } = column as ColumnSource;
  try {
    return { written, heading, members: await query(queries, onMistake) };
  } catch (error) {
    return { written, heading, failure: { ...failedTile(heading, written, error), name: written } };
  }
}

/** It never throws: a column that fails says so, and the others stand. */
export function queryColumns({ items }: Card, queries: QueryContext, onMistake: OnTileMistake): Promise<Column[]> {
  return Promise.all(items.slice(0, TABLE_SIZE.columns).map((item) => queryColumn(item, queries, onMistake)));
}

/** The members that have a number, largest first. Those with equal numbers stay in natural order. */
function ranked({ names, find }: Members): { name: string; value: number }[] {
  const all = names.map((name) => ({ name, value: find(name)?.value ?? Number.NaN }));
  return all.filter(({ value }) => !Number.isNaN(value)).sort((left, right) => right.value - left.value || 0);
}

/** The names of the rows that have room. Each family is in natural order, so only its first few can be among them. */
function rowNames(families: Members[], first: string[]): string[] {
  const taken = new Set(first);
  const candidates = families.flatMap(({ names }) => names.slice(0, TABLE_SIZE.rows + first.length));
  const rest = [...new Set(candidates)].filter((name) => !taken.has(name)).sort(naturalOrder);
  return [...first, ...rest].slice(0, TABLE_SIZE.rows);
}

function countMembers(families: Members[]): number {
  let count = 0;
  for (const [index, { names }] of families.entries()) {
    const earlier = families.slice(0, index);
    for (const name of names) if (!earlier.some(({ has }) => has(name))) count++;
  }
  return count;
}

export async function joinFamilies(card: Card, columns: Column[]): Promise<TableContent> {
  const families = columns.flatMap(({ members }) => members ?? []);
  const sorting = card.sortedBy === undefined ? undefined : columns[card.sortedBy];
  const top = sorting?.members ? ranked(sorting.members).slice(0, TABLE_SIZE.rows) : [];
  const largest = top.find(({ value }) => Number.isFinite(value))?.value ?? 0;

  async function cellOf(column: Column, name: string): Promise<NamedTile | undefined> {
    const { members, written } = column;
    const member = members?.find(name);
    if (!members || !member) return undefined;
    const tile = { ...(await members.tileOf(name)), name: memberName(written, name) };
    if (column !== sorting || tile.share !== undefined || Number.isNaN(member.value)) return tile;
    return { ...tile, share: largest > 0 ? clamp(member.value / largest, 0, 1) : 0 };
  }

  const names = rowNames(
    families,
    top.map(({ name }) => name),
  );
  const rows = names.map(async (name) => ({
    name: families.find(({ has }) => has(name))?.find(name)?.text ?? name,
    cells: await Promise.all(columns.map((column) => cellOf(column, name))),
  }));
  return {
    columns,
    rows: await Promise.all(rows),
    omittedRows: countMembers(families) - names.length,
    omittedColumns: card.items.length - columns.length,
  };
}

/** The table's cells as tiles, column by column. */
export function tilesOf({ columns, rows }: Table): NamedTile[] {
  return columns.flatMap(({ failure }, index) => {
    const cells = rows.map((row) => row.cells[index]);
    return failure ?? cells.filter((cell) => cell !== undefined && 'data' in cell);
  });
}
