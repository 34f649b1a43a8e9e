import { colorScale } from '../../formatters.ts';
import { FORMATTERS, toNumber } from '../../helpers.ts';
import { Duration } from '../time.ts';
import type { Overloads, Value } from '../values.ts';
import { display } from './format.ts';

/** Formatters take numbers and text. A duration counts as its seconds. */
function toScalar(value: Value): number | string {
  if (value instanceof Duration) return Number.parseFloat(String(value));
  if (value === null) return '';
  return typeof value === 'number' ? value : display(value);
}

function asNumber(value: Value): number {
  return toNumber(toScalar(value));
}

export const FORMATTER_FUNCTIONS: Overloads = {
  'colorScale(dyn, list, list): string': (value: Value, steps: Value[], colors: Value[]) =>
    colorScale(asNumber(value), steps.map(asNumber), colors.map(display)),
};

for (const [name, format] of Object.entries(FORMATTERS)) {
  FORMATTER_FUNCTIONS[`${name}(dyn): string`] = (value: Value) => format(toScalar(value));
}
