import { fixedNumber, plainNumber, roundTo } from '../lib/numbers.ts';
import { ifNumeric, toText } from './helpers.ts';

const DIRECTIVE = /%([-+ 0]{0,4})(\d{0,2})(?:\.(\d{0,2}))?(.?)/gs;

function exponential(number: number, precision = 6): string {
  return number.toExponential(precision).replace(/e([+-])(\d)$/, 'e$10$2');
}

function inBase(base: number): (number: number) => string {
  return (number) => BigInt(roundTo(number)).toString(base);
}

const NUMBER_VERBS: Record<string, (number: number, precision?: number) => string> = {
  d: inBase(10),
  b: inBase(2),
  o: inBase(8),
  x: inBase(16),
  X: (number) => inBase(16)(number).toUpperCase(),
  f: (number, precision = 6) => fixedNumber(number, precision),
  e: exponential,
  g: (number, precision) => plainNumber(precision ? Number(number.toPrecision(precision)) : number),
};

/** Says what is wrong with using `format` on `count` values, if anything. */
export function printfMistake(format: string, count: number): string | undefined {
  const directives = [...format.matchAll(DIRECTIVE)].filter((match) => match[4] !== '%');
  const unknown = directives.find((match) => !/^[sqvtdboxXfeg]$/.test(match[4] ?? ''));
  if (unknown) return `"${unknown[0]}" is no supported format; use %s, %d or %.1f, and %% for a percent sign`;
  return directives.length === count
    ? undefined
    : `the format takes ${directives.length} value(s) but is given ${count}`;
}

/** Go's `printf`, except that numeric verbs also format text that reads as a number. */
export function printf(format: string, values: readonly unknown[]): string {
  let next = 0;
  return format.replace(DIRECTIVE, (_, flags: string, width: string, digits: string | undefined, verb: string) => {
    if (verb === '%') return '%';
    const value = values[next++];
    const precision = digits === undefined ? undefined : Number(digits);
    const formatNumber = NUMBER_VERBS[verb];
    let text = formatNumber
      ? ifNumeric(value, (number) => (number >= 0 && flags.includes('+') ? '+' : '') + formatNumber(number, precision))
      : Array.from(toText(value)).slice(0, precision).join('');
    if (verb === 'q') text = JSON.stringify(text);
    if (flags.includes('-')) return text.padEnd(Number(width));
    if (!flags.includes('0')) return text.padStart(Number(width));
    const sign = /^[+-]/.exec(text)?.[0] ?? '';
    return sign + text.slice(sign.length).padStart(Number(width) - sign.length, '0');
  });
}
