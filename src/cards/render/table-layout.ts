// Where a table's columns stand. Columns that do not fit side by side go on in a further block of the same rows.
import { isDrawable } from '../../drawing/sparkline.ts';
import { textWidth } from '../../drawing/svg-text.ts';
import { clamp, sum } from '../../lib/numbers.ts';
import { shorten } from '../../lib/text.ts';
import type { Cell, Table, Tile } from '../../publishing/badges.ts';
import { gradeOfTile, hasValue, MARK_SIZE } from './signs.ts';

export const HEADING_FONT = 11;
/** Between the parts of one cell. */
export const INNER_GAP = 6;

/** In pixels: the font's size, the width of a bar or a sparkline, and the gap between columns. */
interface Density {
  font: number;
  graphic: number;
  gap: number;
}

const ROOMY: Density = { font: 13, graphic: 48, gap: 18 };
const DENSITIES: Density[] = [ROOMY, { font: 12, graphic: 36, gap: 14 }, { font: 11, graphic: 22, gap: 10 }];
/** Words can take two lines and be cut, to each of these widths in turn. Numbers are never cut. */
const WORD_WIDTHS = [240, 200, 170, 145, 125, 110, 96, 85, 76];
const WIDEST = { name: 240, narrowName: 140, heading: 120, number: 150, graphic: 220, gap: 120 };
const NARROWEST_HISTORY = 64;

/** The widths of a column's parts. A column of numbers has them in this order, and one of words has its mark first. */
export interface ColumnLayout {
  index: number;
  left: number;
  graphic: number;
  text: number;
  mark: number;
  isWords: boolean;
  isHistory: boolean;
}

export interface TableLayout {
  font: number;
  nameWidth: number;
  blocks: ColumnLayout[][];
}

export function hasGraphic({ trend, share }: Tile): boolean {
  return isDrawable(trend) || share !== undefined;
}

/** A green bar needs no tick beside it. */
export function hasMark(tile: Tile): boolean {
  return Boolean(tile.isGraded) && !(hasGraphic(tile) && gradeOfTile(tile) === 'good');
}

export function widthOf({ graphic, text, mark }: ColumnLayout): number {
  return (graphic && graphic + INNER_GAP) + text + (mark && mark + INNER_GAP);
}

/** At a font size of 1. */
function widest(texts: string[]): number {
  return Math.max(0, ...texts.map((text) => textWidth(shorten(text, 100), 1)));
}

/** Gives the column's layout for each density. Its texts are measured only once. */
function measure(heading: string, cells: (Cell | undefined)[], index: number): (density: Density) => ColumnLayout {
  const tiles = cells.filter((cell) => cell !== undefined && 'data' in cell);
  const isHistory = cells.some((cell) => cell !== undefined && 'history' in cell);
  const messages = tiles.filter(hasValue).map(({ data }) => data.message);
  const textSize = widest(['–', ...tiles.map(({ data }) => data.message)]);
  const isWords =
    textSize * ROOMY.font > WIDEST.number || !messages.every((message) => /^\P{L}?\P{L}?\d/u.test(message));
  const headingWidth = Math.min(WIDEST.heading, textWidth(heading, HEADING_FONT));
  const [isGraphic, isMarked] = [tiles.some(hasGraphic), tiles.some(hasMark)];
  return ({ font, graphic }) => {
    const text = isHistory ? NARROWEST_HISTORY : Math.ceil(textSize * font);
    const column = {
      index,
      left: 0,
      isWords,
      isHistory,
      text,
      graphic: isGraphic ? graphic : 0,
      mark: isMarked ? MARK_SIZE : 0,
    };
    // In a dense table, a long heading takes two lines.
    const lacking = Math.ceil(font === ROOMY.font ? headingWidth : Math.min(headingWidth, 60)) - widthOf(column);
    const part = isGraphic ? 'graphic' : 'text';
    return lacking > 0 ? { ...column, [part]: column[part] + lacking } : column;
  };
}

function spareWidth(room: number, columns: ColumnLayout[], gap: number): number {
  return room - sum(columns.map((column) => gap + widthOf(column)));
}

function withWordsUpTo(width: number, columns: ColumnLayout[]): ColumnLayout[] {
  return columns.map((column) => (column.isWords ? { ...column, text: Math.min(column.text, width) } : column));
}

/** Gives what is left of `room` to the services' bars, or else to the other graphics and the gaps. */
function spread(columns: ColumnLayout[], left: number, room: number, leastGap: number): ColumnLayout[] {
  const spare = spareWidth(room, columns, leastGap);
  const graphics = columns.filter(({ graphic }) => graphic > 0).length;
  const growth = Math.floor(Math.min(WIDEST.graphic, (0.7 * spare) / Math.max(1, graphics)));
  const grown = columns.map((column) => {
    if (column.isHistory) return { ...column, text: column.text + spare };
    return column.graphic > 0 ? { ...column, graphic: column.graphic + growth } : column;
  });
  const gap = Math.min(WIDEST.gap, spareWidth(room, grown, 0) / grown.length);
  let next = left;
  return grown.map((column) => {
    const placed = { ...column, left: Math.round(next + gap) };
    next += gap + widthOf(column);
    return placed;
  });
}

/** `width` is that of the whole table, and each column's `left` counts from its left edge. */
export function layOutTable({ columns, rows }: Table, width: number, isNarrow: boolean): TableLayout {
  const measured = columns.map(({ heading }, index) =>
    measure(
      heading,
      rows.map(({ cells }) => cells[index]),
      index,
    ),
  );
  const nameSize = widest(rows.map(({ name }) => name));

  function attempt(density: Density, longestWords: number, mayWrap: boolean): TableLayout | undefined {
    const nameWidth = clamp(
      Math.ceil(nameSize * density.font),
      0,
      Math.min(longestWords, isNarrow ? WIDEST.narrowName : WIDEST.name),
    );
    const room = width - nameWidth;
    const blocks: ColumnLayout[][] = [];
    for (const column of withWordsUpTo(
      longestWords,
      measured.map((layoutAt) => layoutAt(density)),
    )) {
      const last = blocks.at(-1);
      const lacking = -spareWidth(room, [column], density.gap);
      if (last && spareWidth(room, [...last, column], density.gap) >= 0) last.push(column);
      else blocks.push([lacking > 0 ? { ...column, text: column.text - lacking } : column]);
    }
    if (blocks.length > 1 && !mayWrap) return undefined;
    return {
      font: density.font,
      nameWidth,
      blocks: blocks.map((block) => spread(block, nameWidth, room, density.gap)),
    };
  }

  // On a phone, small type would be unreadable, and a further block costs only some scrolling.
  for (const density of isNarrow ? DENSITIES.slice(0, 2) : DENSITIES) {
    const layout = attempt(density, Infinity, false);
    if (layout) return layout;
  }
  for (const words of isNarrow ? [] : WORD_WIDTHS) {
    const layout = attempt(DENSITIES.at(-1) as Density, words, false);
    if (layout) return layout;
  }
  return attempt({ ...ROOMY, gap: 12 }, Infinity, true) as TableLayout;
}
