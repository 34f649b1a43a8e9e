import { type Palette, paint } from '../../drawing/palettes.ts';
import { pixel } from '../../drawing/plot.ts';
import { FONT_SIZE, fitText, textAt, textWidth } from '../../drawing/svg-text.ts';

export const ROW_HEIGHT = 16;
const MARKER_WIDTH = 13;
const SPACING = 10;

interface Item {
  text: string;
  /** Undefined for the closing "+3 more". */
  series?: number;
  x: number;
  row: number;
}

export interface Legend {
  width: number;
  height: number;
  draw(left: number, top: number, colors: Palette): string;
}

/** Sets the names in rows of `width`, each cut to `longest`. A series without a name is left out. */
function flow(names: readonly string[], width: number, longest: number): Item[] {
  const items: Item[] = [];
  let x = 0;
  let row = 0;
  names.forEach((name, series) => {
    if (name === '') return;
    const text = fitText(name, longest - MARKER_WIDTH, FONT_SIZE, names);
    const itemWidth = MARKER_WIDTH + textWidth(text);
    if (x > 0 && x + itemWidth > width) {
      x = 0;
      row++;
    }
    items.push({ text, series, x, row });
    x += itemWidth + SPACING;
  });
  return items;
}

/** Ends the legend with "+3 more", dropping names from its end until that fits. */
function closeWithCount(items: Item[], rows: number, width: number): Item[] {
  const shown = items.filter(({ row }) => row < rows);
  for (let last = shown.at(-1); last; last = shown.at(-1)) {
    const text = `+${items.length - shown.length} more`;
    const x = last.row === rows - 1 ? last.x + MARKER_WIDTH + textWidth(last.text) + SPACING : 0;
    if (x + textWidth(text) <= width) return [...shown, { text, x, row: rows - 1 }];
    shown.pop();
  }
  return [{ text: `${items.length} series`, x: 0, row: 0 }];
}

/** Wraps the names; if that takes more than `maxHeight`, shortens them, and then leaves some out. */
export function layOutLegend(names: readonly string[], width: number, maxHeight: number): Legend {
  const rows = Math.max(0, Math.floor(maxHeight / ROW_HEIGHT));
  const fits = (items: Item[]): boolean => (items.at(-1)?.row ?? -1) < rows;
  const cutTo = (longest: number): Item[] => (rows > 0 ? flow(names, width, Math.min(width, longest)) : []);
  const shortened = cutTo(Math.max(120, (width - 2 * SPACING) / 3));
  const items = [cutTo(width), shortened, cutTo(82)].find(fits) ?? closeWithCount(shortened, rows, width);
  return {
    width: Math.max(0, ...items.map(({ x, text }) => x + MARKER_WIDTH + textWidth(text))),
    height: ((items.at(-1)?.row ?? -1) + 1) * ROW_HEIGHT,
    draw: (left, top, colors) =>
      items
        .map(({ text, series, x, row }) => {
          const baseline = top + row * ROW_HEIGHT + 12;
          if (series === undefined) return textAt(left + x, baseline, text, paint(colors, 'muted'));
          const marker = `<circle cx="${pixel(left + x + 4)}" cy="${baseline - 4}" r="4" ${paint(colors, series)}/>`;
          return marker + textAt(left + x + MARKER_WIDTH, baseline, text, paint(colors, 'text'));
        })
        .join(''),
  };
}
