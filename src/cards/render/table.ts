import { type Palette, paint } from '../../drawing/palettes.ts';
import { pixel } from '../../drawing/plot.ts';
import { isDrawable } from '../../drawing/sparkline.ts';
import { textAt } from '../../drawing/svg-text.ts';
import { groupBy } from '../../lib/group-by.ts';
import type { Cell, HistoryBar, Table, Tile } from '../../publishing/badges.ts';
import { drawFitted, fitInSlot, fittedWidth, type TextSlot } from './fitted-text.ts';
import { drawBar, drawTrend, gradeOfTile, hasValue, MARK_SIZE, MARKS, tileColor } from './signs.ts';
import { type ColumnLayout, HEADING_FONT, hasMark, INNER_GAP, layOutTable, widthOf } from './table-layout.ts';

const ROW_HEIGHT = 32;
const MIDDLE = ROW_HEIGHT / 2;
const HEADINGS_HEIGHT = 26;
const BLOCK_GAP = 14;
const HISTORY = { top: 6, bottom: 26 };
const HEADING: TextSlot = {
  largest: HEADING_FONT,
  smallest: HEADING_FONT,
  baseline: 18,
  twoLines: { size: 10, baselines: [8, 20] },
};
/** For a colour that is no traffic light's, such as that of maintenance, and for a state that is not known. */
const DOT = '<circle cx="7" cy="7" r="4"/>';
const RING = '<circle cx="7" cy="7" r="4" fill="none" stroke="currentColor" stroke-width="1.5"/>';

interface Style {
  colors: Palette;
  bold: string;
}

/** One path for each kind of bar. The stroke rounds their corners, where they are wide enough for that. */
function drawHistory(bars: HistoryBar[], left: number, width: number): string {
  const pitch = width / bars.length;
  const stroke = pitch >= 6 ? 2 : 0;
  const barWidth = pitch - (pitch >= 3 ? Math.min(3, pitch / 4) : 0) - stroke;
  const kinds = groupBy([...bars.entries()], ([, { height, color, isFaint }]) => `${height} ${color} ${isFaint}`);
  const paths = [...kinds.values()].map((own) => {
    const [, { height, color, isFaint }] = own[0] as [number, HistoryBar];
    const rise = pixel(height * (HISTORY.bottom - HISTORY.top) - stroke);
    const boxes = own.map(
      ([index]) =>
        `M${pixel(left + index * pitch + stroke / 2)},${HISTORY.bottom - stroke / 2}v-${rise}h${pixel(barWidth)}v${rise}z`,
    );
    const opacity = isFaint ? ' opacity=".45"' : '';
    return `<path d="${boxes.join('')}" fill="${color}" stroke="${color}" stroke-width="${stroke}"${opacity}/>`;
  });
  return paths.join('');
}

/** Where a cell has both, the bar lies under the sparkline. */
function drawGraphic({ trend, share }: Tile, left: number, width: number): string {
  const sides = { left, right: left + width };
  if (!isDrawable(trend))
    return share === undefined ? '' : drawBar(share, { ...sides, top: MIDDLE - 4, bottom: MIDDLE + 4 });
  const line = drawTrend(trend, { ...sides, right: sides.right - 2, top: 6, bottom: share === undefined ? 26 : 22 });
  return share === undefined ? line : line + drawBar(share, { ...sides, top: 24, bottom: 27 });
}

function drawMark(tile: Tile, left: number): string {
  const grade = gradeOfTile(tile);
  const shape = grade ? MARKS[grade] : hasValue(tile) ? DOT : RING;
  return hasMark(tile) ? `<g transform="translate(${left} ${MIDDLE - MARK_SIZE / 2})">${shape}</g>` : '';
}

/** Where a column's parts begin. */
function partsOf({ left, graphic, text, mark, isWords }: ColumnLayout): { textLeft: number; markLeft: number } {
  const afterGraphic = left + (graphic && graphic + INNER_GAP);
  if (isWords) return { markLeft: afterGraphic, textLeft: afterGraphic + (mark && mark + INNER_GAP) };
  return { textLeft: afterGraphic, markLeft: afterGraphic + text + INNER_GAP };
}

function drawText(text: string, column: ColumnLayout, slot: TextSlot, attributes: string, others: string[]): string {
  const { textLeft } = partsOf(column);
  const fitted = fitInSlot(text, column.text, slot, others);
  if (column.isWords) return drawFitted(fitted, textLeft, attributes);
  return drawFitted(fitted, textLeft + column.text, `text-anchor="end" ${attributes}`);
}

/** A heading stands over its numbers' last digit, and over the start of anything else. */
function drawHeading(heading: string, column: ColumnLayout, others: string[], { colors }: Style): string {
  const { left, graphic, text, isWords, isHistory } = column;
  const fitted = fitInSlot(heading, widthOf(column), HEADING, others);
  const muted = paint(colors, 'muted');
  if (isWords || isHistory || graphic > 0) return drawFitted(fitted, left, muted);
  return drawFitted(fitted, left + Math.max(text, fittedWidth(fitted)), `text-anchor="end" ${muted}`);
}

/** Draws a table with its top left corner at the origin, and gives its height. */
export function drawTable(
  table: Table,
  width: number,
  isNarrow: boolean,
  style: Style,
): { svg: string; height: number } {
  const { columns, rows } = table;
  const { colors, bold } = style;
  const { font, nameWidth, blocks } = layOutTable(table, width, isNarrow);
  const slot: TextSlot = {
    largest: font,
    smallest: font,
    baseline: MIDDLE + 4.5,
    twoLines: { size: 11, baselines: [14, 27] },
  };
  const [names, headings] = [rows.map(({ name }) => name), columns.map(({ heading }) => heading)];
  const messages = columns.map((_, index) =>
    rows.map(({ cells }) => cells[index]).flatMap((cell) => (cell && 'data' in cell ? cell.data.message : [])),
  );

  function drawCell(cell: Cell | undefined, column: ColumnLayout): string {
    const others = messages[column.index] as string[];
    if (!cell)
      return drawText(columns[column.index]?.failure ? '?' : '–', column, slot, paint(colors, 'muted'), others);
    if ('history' in cell) return drawHistory(cell.history, column.left, column.text);
    const signs = drawGraphic(cell, column.left, column.graphic) + drawMark(cell, partsOf(column).markLeft);
    const text = drawText(cell.data.message, column, slot, paint(colors, hasValue(cell) ? 'text' : 'muted'), others);
    return (signs && `<g ${tileColor(cell, colors)}>${signs}</g>`) + text;
  }

  const rule = `<path d="M0,.5H${width}" ${paint(colors, 'grid', 'stroke')}/>`;
  const drawnNames = names.map((name) => drawFitted(fitInSlot(name, nameWidth, slot, names), 0, bold));
  const empty = rule + textAt(0, slot.baseline, 'no data', `font-size="${font}" ${paint(colors, 'muted')}`);
  const blockHeight = HEADINGS_HEIGHT + ROW_HEIGHT * Math.max(1, rows.length);
  const parts = (rows.length > 0 ? blocks : blocks.slice(0, 1)).flatMap((block, number) => {
    const at = (top: number, content: string): string =>
      `<g transform="translate(0 ${number * (blockHeight + BLOCK_GAP) + top})">${content}</g>`;
    const lines = rows.map(
      ({ cells }, index) =>
        rule + drawnNames[index] + block.map((column) => drawCell(cells[column.index], column)).join(''),
    );
    return [
      at(0, block.map((column) => drawHeading(headings[column.index] as string, column, headings, style)).join('')),
      ...(rows.length > 0 ? lines : [empty]).map((line, index) => at(HEADINGS_HEIGHT + index * ROW_HEIGHT, line)),
    ];
  });
  return { svg: parts.join(''), height: (rows.length > 0 ? blocks.length : 1) * (blockHeight + BLOCK_GAP) - BLOCK_GAP };
}
