import { cssColor } from '../badges/color.ts';
import { findLogo } from '../badges/icons.ts';
import { LARGEST } from '../badges/plot.ts';
import { asStyle } from '../badges/style.ts';
import { type ChartOptions, fitHeight, fitWidth, type GraphOptions, MAX_SIDE, THEME_NAMES } from '../graphs/options.ts';
import { InvalidParameterError } from '../lib/errors.ts';
import { clamp, parseNumber } from '../lib/numbers.ts';
import { parseBoolean, shorten } from '../lib/text.ts';
import type { WindowParameters } from '../prometheus/window.ts';
import type { Overrides } from '../views/badge.ts';

// A parameter that only changes the look is ignored when it is wrong: a slightly off image beats an error in a README.

const MAX_LABEL = 64;

function numberOf(query: URLSearchParams, name: string): number | undefined {
  const value = parseNumber(query.get(name) ?? '');
  return Number.isFinite(value) ? clamp(value, -LARGEST, LARGEST) : undefined;
}

function positive(query: URLSearchParams, name: string): number | undefined {
  const value = numberOf(query, name) ?? 0;
  return value > 0 ? value : undefined;
}

function flagOf(query: URLSearchParams, name: string): boolean | undefined {
  return parseBoolean(query.get(name) ?? '');
}

function colorOf(query: URLSearchParams, name: string): string | undefined {
  return cssColor(query.get(name) ?? undefined);
}

export function labelOf(query: URLSearchParams): string | undefined {
  const label = query.get('label');
  return label === null ? undefined : shorten(label, MAX_LABEL);
}

export function badgeOverrides(query: URLSearchParams, defaults: Overrides = {}): Overrides {
  const logo = query.get('logo');
  return {
    label: labelOf(query) ?? defaults.label,
    color: colorOf(query, 'color'),
    labelColor: colorOf(query, 'labelColor'),
    icon: logo ? findLogo(logo) : undefined,
    iconColor: colorOf(query, 'logoColor'),
    style: asStyle(query.get('style')),
  };
}

export function windowParameters(query: URLSearchParams): WindowParameters {
  const get = (name: string): string | undefined => query.get(name) || undefined;
  return { last: get('last'), start: get('start'), end: get('end'), step: get('step') };
}

export function graphOverrides(query: URLSearchParams, configured: GraphOptions): GraphOptions {
  const [yMin, yMax] = [numberOf(query, 'ymin') ?? configured.yMin, numberOf(query, 'ymax') ?? configured.yMax];
  if ((yMin ?? -Infinity) >= (yMax ?? Infinity)) throw new InvalidParameterError('ymin must be below ymax');
  return {
    ...configured,
    width: fitWidth(positive(query, 'width') ?? configured.width),
    height: fitHeight(positive(query, 'height') ?? configured.height),
    legend: flagOf(query, 'legend') ?? configured.legend,
    fill: flagOf(query, 'fill') ?? configured.fill,
    theme: THEME_NAMES.find((name) => name === query.get('theme')) ?? configured.theme,
    yMin,
    yMax,
  };
}

export function chartOptions(query: URLSearchParams): ChartOptions {
  const side = (name: string, usual: number): number => clamp(Math.round(positive(query, name) ?? usual), 10, MAX_SIDE);
  return {
    width: side('width', 300),
    height: side('height', 80),
    stroke: clamp(positive(query, 'stroke') ?? 2, 0.1, 20),
    legend: flagOf(query, 'legend') ?? true,
    color: colorOf(query, 'color'),
  };
}
