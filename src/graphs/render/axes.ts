// The y axis: which values it spans, where its ticks stand, and how its numbers are written.
import { scaleLinear } from 'd3-scale';
import type { Extent } from '../../drawing/plot.ts';
import { FONT_SIZE } from '../../drawing/svg-text.ts';
import { NUMBER_FORMATTERS } from '../../formulas/formatters.ts';
import type { AxisUnit } from '../../formulas/units.ts';
import { RESIDUE } from '../../lib/numbers.ts';
import type { GraphOptions } from '../options.ts';
import { valueNamedBy } from './named-value.ts';

const { humanize, humanizeCommas } = NUMBER_FORMATTERS;

const PIXELS_PER_TICK = 30;
const PLAIN_NUMBERS: AxisUnit = { size: 1, leastStep: 0, text: humanizeCommas };

export interface Tick {
  position: number;
  text: string;
}

export interface ValueAxis {
  toY(value: number): number;
  ticks: Tick[];
}

interface ValueTick {
  value: number;
  text: string;
}

function withAffixes(text: string, { prefix = '', suffix = '' }: GraphOptions): string {
  return prefix + text + suffix;
}

/** The text for a value of the data, such as the newest one. */
export function formatValue(value: number, options: GraphOptions): string {
  const { formatY, unit } = options;
  if (unit && !formatY) return withAffixes(unit.brief(value), options);
  // Data is rarely round. Four digits say enough, and keep a formula from printing seventeen.
  const size = Math.abs(value);
  const rounded = size >= 1000 ? Math.round(value) : Number(value.toPrecision(4));
  const format = formatY ?? (size >= 1e5 || size < 1e-4 ? humanize : humanizeCommas);
  return withAffixes(format(rounded), options);
}

/** Whether the two differ by no more than rounding noise, which must not be drawn as a mountain. */
function isFlat(low: number, high: number): boolean {
  return high - low <= Math.max(1e-9 * Math.max(Math.abs(low), Math.abs(high)), 1e-290);
}

/** The data's extent, within `yMin` and `yMax`. A shade starts at zero, and a flat line gets some room around it. */
function domainOf(extent: Extent, { yMin, yMax, fill, unit }: GraphOptions): Extent {
  const values = extent.map((value) => (unit && Math.abs(value) < RESIDUE ? 0 : value)).concat(fill ? [0] : []);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const low = yMin ?? Math.min(least, yMax ?? least);
  const high = yMax ?? Math.max(most, yMin ?? most);
  if (!isFlat(low, high)) return [low, high];
  const room = Math.abs(low) > 1e-280 ? Math.abs(low) / 10 : 1;
  const keepsLow = yMax === undefined && (yMin !== undefined || low === 0);
  const keepsHigh = yMax !== undefined && yMin === undefined;
  return [keepsLow ? low : low - room, keepsHigh ? high : high + room];
}

/** About `count` round numbers that span the domain, at least `leastStep` apart. */
function roundNumbers([low, high]: Extent, count: number, leastStep: number): number[] {
  if ((high - low) / count >= leastStep) return scaleLinear([low, high], []).nice(count).ticks(count);
  const [first, last] = [Math.floor(low / leastStep), Math.ceil(high / leastStep)];
  return scaleLinear([first * leastStep, last * leastStep], []).ticks(last - first);
}

/** Without a unit, very large and very small numbers take SI prefixes, unless that makes two of them look the same. */
function plainTexts(values: number[]): string[] {
  const short = values.map(humanize);
  const largest = Math.max(...values.map(Math.abs));
  const needsPrefixes = largest >= 1e4 || largest < 1e-3;
  return needsPrefixes && new Set(short).size === short.length ? short : values.map(humanizeCommas);
}

/** Ticks that span the domain, in rising order. The outer ones may lie beyond it. */
function ticksFor([low, high]: Extent, count: number, { unit, formatY }: GraphOptions): ValueTick[] {
  const { size, leastStep, text } = unit?.forAxis(Math.max(-low, high), (high - low) / count) ?? PLAIN_NUMBERS;
  const multiples = roundNumbers([low / size, high / size], count, leastStep);
  const values = multiples.map((multiple) => Number((multiple * size).toPrecision(15)));
  if (!formatY) {
    const texts = unit ? multiples.map(text) : plainTexts(values);
    return values.map((value, index) => ({ value, text: texts[index] as string }));
  }
  // A formula that rounds gives neighbours the same text, so each text is kept once.
  return values
    .map((value) => ({ value, text: formatY(value) }))
    .filter((tick, index, all) => tick.text !== all[index - 1]?.text)
    .map((tick) => ({ ...tick, value: valueNamedBy(formatY, tick.value, values) }));
}

export function valueAxis(extent: Extent, options: GraphOptions, bottom: number, top: number): ValueAxis {
  const [low, high] = domainOf(extent, options);
  const isShown = ({ value }: ValueTick): boolean =>
    (low !== options.yMin || value >= low) && (high !== options.yMax || value <= high);
  const count = Math.max(2, Math.min(10, Math.round((bottom - top) / PIXELS_PER_TICK)));
  let shown = ticksFor([low, high], count, options).filter(isShown);
  if (shown.length < 2) shown = ticksFor([low, high], count + 2, options).filter(isShown);

  const values = shown.map(({ value }) => value);
  const toY = scaleLinear([Math.min(low, ...values), Math.max(high, ...values)], [bottom, top]);
  const ticks: Tick[] = [];
  for (const { value, text } of shown) {
    const position = toY(value);
    const isClearOfPrevious = (ticks.at(-1)?.position ?? Infinity) - position >= FONT_SIZE + 3;
    if (isClearOfPrevious) ticks.push({ position, text: withAffixes(text, options) });
  }
  return { toY, ticks };
}
