// The small text between a graph's heading and its plot: what is missing or coarse, and the values of the marks.
// Beside the plot it would take its width, and the time axes of graphs above each other would not line up.
import { type Palette, paint } from '../../drawing/palettes.ts';
import { fitText, textAt, textWidth } from '../../drawing/svg-text.ts';
import type { GraphContent } from '../content.ts';
import type { GraphOptions } from '../options.ts';
import { formatValue } from './axes.ts';

const ROW_HEIGHT = 14;
const SPACING = 12;

export interface Notes {
  height: number;
  draw(left: number, top: number, colors: Palette): string;
}

/** What does not fit in so many rows is left out, from the end. Half a number says nothing, so a mark is never cut. */
export function layOutNotes({ notes, lines }: GraphContent, options: GraphOptions, width: number, rows: number): Notes {
  const first = lines[0]?.summary;
  const marks = first ? options.markLines.map((name) => `${name} ${formatValue(first[name], options)}`) : [];
  const texts = [...notes.map((note) => fitText(note, width)), ...marks.filter((mark) => textWidth(mark) <= width)];
  let [x, row] = [0, 0];
  const placed = texts.map((text) => {
    if (x > 0 && x + textWidth(text) > width) [x, row] = [0, row + 1];
    const item = { text, x, row };
    x += textWidth(text) + SPACING;
    return item;
  });
  const shown = placed.filter((item) => item.row < rows);
  return {
    height: ((shown.at(-1)?.row ?? -1) + 1) * ROW_HEIGHT,
    draw: (left, top, colors) =>
      shown
        .map((item) => textAt(left + item.x, top + item.row * ROW_HEIGHT, item.text, paint(colors, 'muted')))
        .join(''),
  };
}
