import { fixedNumber, plainNumber, roundTo, roundToDigits } from '../lib/numbers.ts';
import { ifNumeric, toText } from './helpers.ts';
import { checkSize } from './limits.ts';

const DIRECTIVE = /%([-+ 0]{0,4})(\d{0,2})(?:\.(\d{0,2}))?(.?)/gs;

export const TEXT_VERBS = ['s', 'q', 'v', 't'];
export const INTEGER_BASES: Record<string, number> = { d: 10, b: 2, o: 8, x: 16, X: 16 };
const FLOAT_VERBS: Record<string, (number: number, precision?: number) => string> = {
  f: (number, precision = 6) => fixedNumber(number, precision),
  e: exponential,
  g: (number, precision) => plainNumber(precision ? roundToDigits(number, precision) : number),
};

function exponential(number: number, precision = 6): string {
  const text = roundToDigits(number, precision + 1).toExponential(precision);
  // The exponent has two digits at least.
  return text.replace(/(?<=e[+-])\d$/, '0$&');
}

function isVerb(verb: string): boolean {
  return TEXT_VERBS.includes(verb) || verb in INTEGER_BASES || verb in FLOAT_VERBS;
}

function formatInteger(integer: bigint, verb: string): string {
  const text = integer.toString(INTEGER_BASES[verb]);
  return verb === 'X' ? text.toUpperCase() : text;
}

/** One value under one verb, before any padding. */
export function formatValue(value: unknown, verb: string, precision: number | undefined): string {
  const formatFloat = FLOAT_VERBS[verb];
  if (formatFloat) return ifNumeric(value, (number) => formatFloat(number, precision));
  if (verb in INTEGER_BASES) {
    if (typeof value === 'bigint') return formatInteger(value, verb);
    return ifNumeric(value, (number) => formatInteger(BigInt(roundTo(number)), verb));
  }
  const text = Array.from(toText(value)).slice(0, precision).join('');
  return verb === 'q' ? JSON.stringify(text) : text;
}

function pad(text: string, flags: string, width: number): string {
  const missing = Math.max(0, width - Array.from(text).length);
  if (flags.includes('-')) return text + ' '.repeat(missing);
  if (!flags.includes('0')) return ' '.repeat(missing) + text;
  return text.replace(/^[+-]?/, (sign) => sign + '0'.repeat(missing));
}

/** The directives that take a value, which are all but `%%`. */
function directivesOf(format: string): { text: string; verb: string }[] {
  return [...format.matchAll(DIRECTIVE)]
    .map((match) => ({ text: match[0], verb: match[4] ?? '' }))
    .filter(({ verb }) => verb !== '%');
}

/** The verb that formats each value, in order. */
export function verbsOf(format: string): string[] {
  return directivesOf(format).map(({ verb }) => verb);
}

/** Says what is wrong with a format, if anything. `count` is the number of values, if that is known. */
export function printfMistake(format: string, count: number | undefined): string | undefined {
  const directives = directivesOf(format);
  const unknown = directives.find(({ verb }) => !isVerb(verb));
  if (unknown) return `"${unknown.text}" is no supported format; use %s, %d or %.1f, and %% for a percent sign`;
  if (count === undefined || count === directives.length) return undefined;
  return `the format takes ${directives.length} value(s) but is given ${count}`;
}

/**
 * Go's `printf`, except that numeric verbs also format text that reads as a number. A directive with an unknown verb,
 * or with no value left for it, stays as it is written.
 */
export function printf<Value>(
  format: string,
  values: readonly Value[],
  formatOne: (value: Value, verb: string, precision: number | undefined) => string = formatValue,
): string {
  const remaining = [...values];
  let size = 0;
  return format.replace(
    DIRECTIVE,
    (directive, flags: string, width: string, digits: string | undefined, verb: string) => {
      if (verb === '%') return '%';
      if (!isVerb(verb) || remaining.length === 0) return directive;
      const text = formatOne(remaining.shift() as Value, verb, digits === undefined ? undefined : Number(digits));
      const needsPlus = flags.includes('+') && !TEXT_VERBS.includes(verb) && /^(\d|[\da-f]+$)/i.test(text);
      const padded = pad(needsPlus ? `+${text}` : text, flags, Number(width));
      size += padded.length;
      checkSize(size);
      return padded;
    },
  );
}
