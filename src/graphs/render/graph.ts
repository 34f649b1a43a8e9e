import { darkSchemeStyle, PALETTES, type Palette, paint, paletteOf, withLineColors } from '../../drawing/palettes.ts';
import { boldText, drawPanel, HEADING_SIZE, PANEL_MARGIN } from '../../drawing/panel.ts';
import { type Box, extentOf } from '../../drawing/plot.ts';
import { fitText, svgDocument, textAt, textWidth } from '../../drawing/svg-text.ts';
import { DAY, formatDuration, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { type GraphContent, summariesOf } from '../content.ts';
import type { GraphOptions } from '../options.ts';
import { formatValue } from './axes.ts';
import { type Legend, layOutLegend, ROW_HEIGHT } from './legend.ts';
import { layOutNotes } from './notes.ts';
import { drawPlot, TIME_AXIS_HEIGHT } from './plot-area.ts';

/** In pixels. `headingSize` is the font size, and `headingHeight` reaches from the margin to the top of the plot. */
interface Spacing {
  margin: number;
  headingSize: number;
  headingHeight: number;
}

/** The same as a card's, so that their headings line up. */
const ROOMY: Spacing = { margin: PANEL_MARGIN + 2, headingSize: HEADING_SIZE, headingHeight: 34 };
const TIGHT: Spacing = { margin: 12, headingSize: 13, headingHeight: 26 };
const WITHOUT_HEADING: Spacing = { ...TIGHT, headingHeight: 0 };
const TALLEST_LEGEND = 6 * ROW_HEIGHT;
const HEADING_GAP = 16;
/** A live series has a point in each five minutes. One that has had none for this many seconds has stopped. */
const LONGEST_PAUSE = 600;

function spacingFor({ width, height }: GraphOptions): Spacing {
  if (height < 90) return WITHOUT_HEADING;
  return width >= 320 && height >= 150 ? ROOMY : TIGHT;
}

/** The newest value of a lone series, and how old it is if it is not the present one. */
interface Headline {
  value: string;
  age: string;
}

function ageText(age: number): string {
  const unit = [DAY, HOUR].find((one) => age >= one) ?? MINUTE;
  return `${formatDuration(unit * Math.round(age / unit))} ago`;
}

function headlineOf({ lines, now }: GraphContent, options: GraphOptions): Headline | undefined {
  const only = lines.length === 1 ? lines[0]?.summary : undefined;
  if (!only) return undefined;
  const seconds = now - only.lastTime;
  return { value: formatValue(only.last, options), age: seconds > LONGEST_PAUSE ? ageText(seconds * SECOND) : '' };
}

function drawHeading(
  title: string,
  headline: Headline | undefined,
  spacing: Spacing,
  options: GraphOptions,
  colors: Palette,
): string {
  const { margin, headingSize: size } = spacing;
  const room = options.width - 2 * margin;
  const baseline = margin + size - 2;
  const font = `font-size="${size}" ${boldText(colors, options.isForPng)}`;
  const ageWidth = headline?.age ? textWidth(`${headline.age} `) : 0;
  // Without room for its age, an old value is better left out.
  const { value: whole = '', age = '' } = (ageWidth <= room * 0.3 && headline) || {};
  const value = fitText(whole, room * 0.4, size);
  const valueEnd = margin + room - (age ? ageWidth : 0);
  return (
    textAt(margin, baseline, fitText(title, valueEnd - margin - textWidth(`${value}  `, size), size), font) +
    (value && textAt(valueEnd, baseline, value, `${font} text-anchor="end"`)) +
    (age && textAt(margin + room, baseline, age, `${paint(colors, 'muted')} text-anchor="end"`))
  );
}

/** The legend as one row at the right of the heading, if all of it has room there. */
function legendBeside(title: string, names: readonly string[], spacing: Spacing, width: number): Legend | undefined {
  const room = width - 2 * spacing.margin - textWidth(title, spacing.headingSize) - HEADING_GAP;
  const legend = layOutLegend(names, Infinity, ROW_HEIGHT);
  return spacing.headingHeight > 0 && legend.width <= room ? legend : undefined;
}

export function renderGraph(content: GraphContent, options: GraphOptions): string {
  const { width, height, theme } = options;
  const { title, lines } = content;
  const colors = withLineColors(paletteOf(theme), lines.length, options.colors);
  const extent = extentOf(summariesOf(content));
  const spacing = spacingFor(options);
  const { margin, headingSize, headingHeight } = spacing;
  const notes = layOutNotes(content, options, width - 2 * margin, height >= 150 ? 2 : 1);
  const notesBaseline = headingHeight > 0 ? margin + headingSize + 13 : margin;
  const top = Math.max(margin + headingHeight, notes.height > 0 ? notesBaseline + notes.height + 2 : 0);

  const headline = headlineOf(content, options);
  const names = options.legend && extent ? lines.map(({ name }) => name) : [];
  const beside = headline ? undefined : legendBeside(title, names, spacing, width);
  const below = layOutLegend(
    beside ? [] : names,
    width - 2 * margin,
    Math.min(TALLEST_LEGEND, (height - top - 50) / 3),
  );
  const legendTop = height - margin + 4 - below.height;
  const bottom = legendTop - TIME_AXIS_HEIGHT - (below.height > 0 ? 8 : 2);
  const frame: Box = { left: margin, right: width - margin, top, bottom };

  const parts = [
    theme === 'auto' ? darkSchemeStyle(withLineColors(PALETTES.dark, lines.length, options.colors)) : '',
    drawPanel(width, height, colors),
    extent
      ? drawPlot(content, extent, frame, options, colors)
      : textAt(width / 2, (top + height) / 2, 'no data', `text-anchor="middle" ${paint(colors, 'muted')}`),
    headingHeight > 0 ? drawHeading(title, headline, spacing, options, colors) : '',
    notes.draw(margin, notesBaseline, colors),
    beside ? beside.draw(frame.right - beside.width, margin + 1, colors) : below.draw(margin, legendTop, colors),
  ];
  return svgDocument(width, height, title, parts.join(''));
}
