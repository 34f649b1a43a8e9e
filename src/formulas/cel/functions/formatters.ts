import { Optional } from '@marcbachmann/cel-js';
import { colorScale } from '../../formatters.ts';
import { FORMATTERS, toNumber } from '../../helpers.ts';
import { Duration } from '../time.ts';
import type { Overloads, Value } from '../values.ts';
import { display } from './format.ts';

/** Formatters take numbers and text. A duration counts as its seconds, and a missing value as empty text. */
function toScalar(value: Value): number | string {
  if (value instanceof Duration) return Number.parseFloat(String(value));
  if (value instanceof Optional) return value.hasValue() ? toScalar(value.value()) : '';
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
