import { scaleLinear } from 'd3-scale';
import { isFlat } from '../../drawing/plot.ts';
import { FONT_SIZE } from '../../drawing/svg-text.ts';
import { NUMBER_FORMATTERS } from '../../formulas/formatters.ts';
import type { GraphOptions } from '../options.ts';

const { humanize, humanizeCommas } = NUMBER_FORMATTERS;

export interface Tick {
  position: number;
  text: string;
}

export interface ValueAxis {
  toY(value: number): number;
  ticks: Tick[];
}

/** Data is rarely round. Four digits say enough, and keep a formula from printing seventeen. */
export function formatValue(value: number, { formatY }: GraphOptions): string {
  const size = Math.abs(value);
  const rounded = size >= 1000 ? Math.round(value) : Number(value.toPrecision(4));
  return formatY?.(rounded) ?? (size >= 1e5 || size < 1e-4 ? humanize(rounded) : humanizeCommas(rounded));
}

function domainOf([least, most]: [number, number], { yMin, yMax }: GraphOptions): [number, number] {
  const low = yMin ?? Math.min(least, yMax ?? least);
  const high = yMax ?? Math.max(most, yMin ?? most);
  if (!isFlat(low, high)) return [low, high];
  const room = Math.abs(low) > 1e-280 ? Math.abs(low) / 10 : 1;
  const isFloored = yMax === undefined && (yMin !== undefined || low === 0);
  return [isFloored ? low : low - room, yMax !== undefined && yMin === undefined ? high : high + room];
}

function tickTexts(values: number[], { formatY }: GraphOptions): string[] {
  if (formatY) return values.map(formatY);
  const short = values.map(humanize);
  const largest = Math.max(...values.map(Math.abs));
  return (largest >= 1e4 || largest < 1e-3) && new Set(short).size === short.length
    ? short
    : values.map(humanizeCommas);
}

export function valueAxis(extent: [number, number], options: GraphOptions, bottom: number, top: number): ValueAxis {
  const count = Math.max(2, Math.min(10, Math.round((bottom - top) / 36)));
  const [low, high] = domainOf(extent, options);
  const [niceLow = low, niceHigh = high] = scaleLinear([low, high], []).nice(count).domain();
  const scale = scaleLinear(
    [low === options.yMin ? low : niceLow, high === options.yMax ? high : niceHigh],
    [bottom, top],
  );
  const rounds = scale.ticks(count);
  const values = rounds.length > 1 ? rounds : scale.ticks(count + 2);
  const texts = tickTexts(values, options);
  const spacing = Math.abs(scale(values[1] ?? Infinity) - scale(values[0] ?? 0));
  const stride = Math.max(1, Math.ceil((FONT_SIZE + 3) / spacing) || 1);
  const ticks = values
    .map((value, index) => ({ position: scale(value), text: texts[index] as string }))
    .filter((_, index) => index % stride === 0)
    // A formula that rounds gives neighbours the same text.
    .filter(({ text }, index, all) => text !== all[index - 1]?.text);
  return { toY: scale, ticks };
}
