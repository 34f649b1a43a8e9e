import type { BadgeIcon } from '../drawing/icons.ts';
import { type AppError, toAppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Labels } from '../prometheus/series.ts';
import type { Summary } from '../prometheus/summary.ts';

/** What a badge says, whatever format it is served in. */
export interface BadgeData {
  label: string;
  message: string;
  color?: string;
  /** Set for "no data" and for failures. Visitors cannot recolour these. */
  isError?: boolean;
  /** Set for "no data" and for the text that stands in for it. */
  isMissing?: boolean;
  result?: number;
  labels?: Labels;
}

export function errorBadgeData(label: string, { phrase, status }: AppError): BadgeData {
  return { label: shorten(label, 64), message: phrase, color: status < 500 ? 'red' : 'lightgrey', isError: true };
}

/** One badge, as a card shows it. */
export interface Tile {
  /** Its `result` is there only if that is public. */
  data: BadgeData;
  /** Set where the item is a whole family. */
  member?: string;
  icon?: BadgeIcon;
  trend?: Summary;
  /** Whether the colour follows the value, and so says something. A fixed colour is only decoration. */
  isGraded?: boolean;
  /** How far its bar is filled, from 0 to 1. */
  share?: number;
  /** Why the tile has no value, and the path of its badge. That is for the operator, and is never drawn. */
  failure?: { item: string; error: AppError };
}

/** The tiles of one item. They are made only when it is known how many have room, since a family may be thousands. */
export interface TileSource {
  count: number;
  take(count: number): Promise<Tile>[];
}

/** Hears of a fault that a tile survives, with the name of its entry. */
export type OnTileMistake = (entry: string, detail: string) => void;

/** A family as one result has it. */
export interface Members {
  /** In natural order. */
  names: readonly string[];
  has(name: string): boolean;
  /** Undefined for a name that is no member. The value is NaN where the member shows no number. */
  find(name: string): { text: string; value: number } | undefined;
  tileOf(name: string): Promise<Tile>;
}

/** An item as a column of a table. */
export interface ColumnSource {
  heading: string;
  /** Throws where the family's query fails. */
  query(queries: QueryContext, onMistake: OnTileMistake): Promise<Members>;
}

/** One of the bars that tell a service's past. Its height is a share of the cell's. */
export interface HistoryBar {
  height: number;
  color: string;
  isFaint: boolean;
}

/** `name` is its key in the card's JSON. */
export type NamedTile = Tile & { name: string };

export type Cell = NamedTile | { history: HistoryBar[]; description: string };

export interface Table {
  columns: { heading: string; failure?: NamedTile }[];
  /** A row has a place for each column, which is empty where it lacks that cell. */
  rows: { name: string; cells: (Cell | undefined)[] }[];
  omittedRows: number;
}

/** One item of a card: a badge, or a family that stands for all its members. */
export interface CardItem {
  /** It never throws: a failure is a tile that says so. */
  query(queries: QueryContext, onMistake: OnTileMistake): Promise<TileSource>;
  /** Set where it can be a column of a table. */
  column?: ColumnSource;
  /** Set where it is a whole table by itself. It never throws either. */
  table?(queries: QueryContext, maxRows: number): Promise<Table>;
  /** What it shows that only pages show otherwise, such as "the services' names". */
  reveals?: string;
  /** Seconds that browsers and proxies may keep it. */
  maxAge: number;
  /** What the config itself puts on its tiles, for `check` to compare with the font of PNGs. */
  ownText: string;
}

export function singleTile(tile: Tile): TileSource {
  return { count: 1, take: () => [Promise.resolve(tile)] };
}

export function failedTile(label: string, item: string, thrown: unknown): Tile {
  const error = toAppError(thrown);
  return { data: errorBadgeData(label, error), failure: { item, error } };
}
