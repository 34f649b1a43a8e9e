import { SourceError } from '../../lib/errors.ts';
import { clamp, plainNumber, roundTo, shiftPoint } from '../../lib/numbers.ts';
import { didYouMean } from '../../lib/suggest.ts';
import { colorScale } from '../formatters.ts';
import { FORMATTERS, ifNumeric, toNumber, toText } from '../helpers.ts';
import { printf, printfMistake } from '../printf.ts';

export interface TemplateFunction {
  minArguments: number;
  maxArguments: number;
  call(...values: unknown[]): unknown;
}

function taking(minArguments: number, maxArguments: number, call: TemplateFunction['call']): TemplateFunction {
  return { minArguments, maxArguments, call };
}

/**
 * Gives -1, 0 or 1. If either side is a number, both compare as numbers, and text that is not numeric gives NaN.
 * Two texts compare as text, so "1.10" is not "1.1".
 */
function compare(left: unknown, right: unknown): number {
  const isNumeric = typeof left === 'number' || typeof right === 'number';
  const convert = isNumeric ? toNumber : toText;
  const a = convert(left);
  const b = convert(right);
  if (a === b) return 0;
  if (a < b) return -1;
  return a > b ? 1 : Number.NaN;
}

function decimalPlaces(value: unknown): number {
  return clamp(Math.trunc(toNumber(value)) || 0, 0, 20);
}

function listOf(value: unknown): string[] {
  return toText(value)
    .split(',')
    .map((item) => item.trim());
}

/** As in Go, a space goes between two values when neither is text. */
function print(...values: unknown[]): string {
  const isSpaced = (index: number): boolean =>
    index > 0 && typeof values[index] !== 'string' && typeof values[index - 1] !== 'string';
  return values.map((value, index) => (isSpaced(index) ? ' ' : '') + toText(value)).join('');
}

export const FUNCTIONS = new Map<string, TemplateFunction>(
  Object.entries({
    ...Object.fromEntries(Object.entries(FORMATTERS).map(([name, format]) => [name, taking(1, 1, format)])),
    round: taking(1, 2, (value, digits) =>
      ifNumeric(value, (number) => plainNumber(roundTo(number, decimalPlaces(digits)))),
    ),
    percent: taking(1, 2, (value, digits) =>
      ifNumeric(value, (number) => `${plainNumber(roundTo(shiftPoint(number, 2), decimalPlaces(digits)))}%`),
    ),
    colorScale: taking(3, 3, (value, steps, colors) =>
      colorScale(toNumber(value), listOf(steps).map(toNumber), listOf(colors)),
    ),
    eq: taking(2, Infinity, (value, ...others) => others.some((other) => compare(value, other) === 0)),
    ne: taking(2, 2, (left, right) => compare(left, right) !== 0),
    lt: taking(2, 2, (left, right) => compare(left, right) < 0),
    le: taking(2, 2, (left, right) => compare(left, right) <= 0),
    gt: taking(2, 2, (left, right) => compare(left, right) > 0),
    ge: taking(2, 2, (left, right) => compare(left, right) >= 0),
    and: taking(1, Infinity, (...values) => values.reduce((left, right) => left && right)),
    or: taking(1, Infinity, (...values) => values.reduce((left, right) => left || right)),
    not: taking(1, 1, (value) => !value),
    len: taking(1, 1, (value) => Array.from(toText(value)).length),
    slice: taking(1, 3, (value, ...ends) =>
      Array.from(toText(value))
        .slice(...ends.map(toNumber))
        .join(''),
    ),
    print: taking(0, Infinity, print),
    printf: taking(1, Infinity, (format, ...values) => printf(toText(format), values)),
  }),
);

/** Checks a helper's name and arguments at load. `firstText` is the first argument, if it is literal text. */
export function checkCall(name: string, count: number, firstText: string | undefined, offset: number): void {
  const known = FUNCTIONS.get(name);
  if (!known) throw new SourceError(`unknown helper "${name}"${didYouMean(name, FUNCTIONS.keys())}`, offset);
  const { minArguments: least, maxArguments: most } = known;
  if (count < least || count > most) {
    const upper = most === Infinity ? ' or more' : ` to ${most}`;
    throw new SourceError(`${name} takes ${least}${least === most ? '' : upper} argument(s), not ${count}`, offset);
  }
  const mistake = name === 'printf' && firstText !== undefined && printfMistake(firstText, count - 1);
  if (mistake) throw new SourceError(`printf: ${mistake}`, offset);
}
