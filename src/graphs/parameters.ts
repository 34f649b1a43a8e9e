import { cssColor } from '../drawing/color.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { InvalidParameterError } from '../lib/errors.ts';
import { clamp, parseNumber } from '../lib/numbers.ts';
import { LARGEST } from '../prometheus/summary.ts';
import { choiceParameter, flagParameter, type Parameter, parameter } from '../server/parameters.ts';
import type { ParsedQuery } from '../server/route.ts';
import { fitHeight, fitWidth, type GraphOptions, MAX_SIDE } from './options.ts';

const boundParameter = parameter((text) => {
  const value = parseNumber(text);
  return Number.isFinite(value) ? clamp(value, -LARGEST, LARGEST) : undefined;
});

/** A positive number, which `fit` brings into range. */
function sizeParameter(fit: (size: number) => number): Parameter<number> {
  return parameter((text) => {
    const size = parseNumber(text);
    return size > 0 && size < Infinity ? fit(size) : undefined;
  });
}

export const LOOK_PARAMETERS = {
  width: sizeParameter(fitWidth),
  height: sizeParameter(fitHeight),
  legend: flagParameter,
  fill: flagParameter,
  theme: choiceParameter(THEME_NAMES),
  ymin: boundParameter,
  ymax: boundParameter,
};

export type Look = ParsedQuery<typeof LOOK_PARAMETERS>;

const chartSide = sizeParameter((size) => clamp(Math.round(size), 10, MAX_SIDE));

export const CHART_PARAMETERS = {
  width: chartSide,
  height: chartSide,
  stroke: sizeParameter((size) => clamp(size, 0.1, 20)),
  legend: flagParameter,
  color: parameter(cssColor),
};

export type ChartLook = ParsedQuery<typeof CHART_PARAMETERS>;

/** A graph's configured options, with those that the URL changes. */
export function overrideOptions(configured: GraphOptions, given: Look): GraphOptions {
  const yMin = given.ymin ?? configured.yMin;
  const yMax = given.ymax ?? configured.yMax;
  if ((yMin ?? -Infinity) >= (yMax ?? Infinity)) throw new InvalidParameterError('ymin must be below ymax');
  return {
    ...configured,
    width: given.width ?? configured.width,
    height: given.height ?? configured.height,
    legend: given.legend ?? configured.legend,
    fill: given.fill ?? configured.fill,
    theme: given.theme ?? configured.theme,
    yMin,
    yMax,
  };
}
