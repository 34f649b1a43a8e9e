// The `unit` key, which makes a number readable without a template: 1610612736 bytes are "1.5 GiB".
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { plainNumber, roundTo, shiftPoint } from '../lib/numbers.ts';
import { nearest } from '../lib/suggest.ts';
import { NUMBER_FORMATTERS, signed } from './formatters.ts';

/** How an axis counts. Its ticks stand at round multiples of `size`. */
export interface AxisUnit {
  size: number;
  /** The least distance between ticks, as a multiple of `size`. */
  leastStep: number;
  /** The exact text for a multiple of `size`. */
  text(multiple: number): string;
}

export interface Unit {
  format(value: number): string;
  /** `largest` is the axis's value that is furthest from zero, and `step` is about how far apart its ticks should be. */
  forAxis(largest: number, step: number): AxisUnit;
}

/** One way to write a unit, such as KiB. `symbol` starts with the space that parts it from the number. */
interface Multiple {
  symbol: string;
  size: number;
}

const MINUTE_SECONDS = 60;
const HOUR_SECONDS = 3600;
const DAY_SECONDS = 86_400;
const CLOCK: Multiple[] = [
  { symbol: 'd', size: DAY_SECONDS },
  { symbol: 'h', size: HOUR_SECONDS },
  { symbol: 'm', size: MINUTE_SECONDS },
  { symbol: 's', size: 1 },
];
const CALENDAR: Multiple[] = [{ symbol: 'y', size: 365 * DAY_SECONDS }, ...CLOCK];
const ROUND_STEPS_SECONDS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count, count * MINUTE_SECONDS]),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_SECONDS),
].sort((left, right) => left - right);

const withCommas = NUMBER_FORMATTERS.humanizeCommas;

function powersOf(base: number, symbols: string[]): Multiple[] {
  return symbols.map((symbol, power) => ({ symbol: ` ${symbol}`, size: base ** power }));
}

/** Each list is in rising order. */
const MULTIPLES = {
  percent: [{ symbol: '%', size: 1 }],
  ratio: [{ symbol: '%', size: 0.01 }],
  bytes: powersOf(1024, ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB']),
  'bytes/s': powersOf(1000, ['B/s', 'kB/s', 'MB/s', 'GB/s', 'TB/s', 'PB/s']),
  'bits/s': powersOf(1000, ['bit/s', 'kbit/s', 'Mbit/s', 'Gbit/s', 'Tbit/s', 'Pbit/s']),
  seconds: [
    { symbol: ' ns', size: 1e-9 },
    { symbol: ' µs', size: 1e-6 },
    { symbol: ' ms', size: 1e-3 },
    { symbol: ' s', size: 1 },
  ],
} satisfies Record<string, Multiple[]>;

type UnitName = keyof typeof MULTIPLES;
export const UNIT_NAMES = Object.keys(MULTIPLES) as UnitName[];

/** Rounds to `decimals` places, or else to three significant digits. The whole part is never cut. */
function rounded(value: number, decimals: number | undefined): number {
  const exponent = Number(value.toExponential().split('e')[1]);
  return roundTo(value, decimals ?? Math.max(0, 2 - exponent));
}

/** A fraction is divided by in decimal, because 0.07 / 0.01 in binary is 7.000000000000001. */
function countOf(value: number, { size }: Multiple): number {
  return size < 1 ? shiftPoint(value, -Math.round(Math.log10(size))) : value / size;
}

/** A unit with prefixes. A value that rounds up to the next prefix takes it, so 1,023.9 KiB is "1 MiB". */
function prefixedUnit(multiples: Multiple[], decimals: number | undefined): Unit {
  function multipleFor(size: number): Multiple {
    const plain = size === 0 ? multiples.find((multiple) => multiple.size === 1) : undefined;
    const fitting = multiples.find((multiple, index) => {
      const next = multiples[index + 1];
      return !next || rounded(countOf(size, multiple), decimals) < Math.round(next.size / multiple.size);
    });
    return plain ?? (fitting as Multiple);
  }

  return {
    format: signed((size) => {
      const multiple = multipleFor(size);
      return withCommas(rounded(countOf(size, multiple), decimals)) + multiple.symbol;
    }),
    forAxis(largest) {
      const { size, symbol } = multipleFor(largest);
      const leastStep = decimals === undefined ? 0 : shiftPoint(1, -decimals);
      return { size, leastStep, text: (multiple) => withCommas(multiple) + symbol };
    },
  };
}

/** Whole seconds as "1d 2h". It has at most `most` neighbouring parts, counted from the largest, and none of zero. */
function clockText(seconds: number, parts: Multiple[], most: number): string {
  const first = parts.findIndex(({ size }) => seconds >= size);
  if (first < 0) return '0 s';
  const texts: string[] = [];
  let rest = seconds;
  for (const { symbol, size } of parts.slice(first, first + most)) {
    if (rest >= size) texts.push(withCommas(Math.floor(rest / size)) + symbol);
    rest %= size;
  }
  return texts.join(' ');
}

/** Below a minute, seconds take prefixes. From there on they are written as on a clock. */
function secondsUnit(decimals: number | undefined): Unit {
  const short = prefixedUnit(MULTIPLES.seconds, decimals);
  return {
    format: signed((size) =>
      rounded(size, decimals) < MINUTE_SECONDS ? short.format(size) : clockText(Math.round(size), CALENDAR, 2),
    ),
    forAxis(largest, step) {
      if (largest <= MINUTE_SECONDS) return short.forAxis(largest, step);
      const size = ROUND_STEPS_SECONDS.find((round) => round >= 0.75 * step) ?? DAY_SECONDS;
      const text = signed((multiple) => (multiple === 0 ? '0' : clockText(multiple * size, CLOCK, CLOCK.length)));
      return { size, leastStep: 1, text };
    },
  };
}

/** A name that is none of `UNIT_NAMES` is written after the number. With no name, the number stands alone. */
export function unitOf(name: string, decimals?: number): Unit {
  const known = name === '%' ? 'percent' : UNIT_NAMES.find((one) => one === name.toLowerCase());
  const multiples = known ? MULTIPLES[known] : [{ symbol: name && ` ${name}`, size: 1 }];
  const { format, forAxis } = known === 'seconds' ? secondsUnit(decimals) : prefixedUnit(multiples, decimals);
  return { format: (value) => (Number.isFinite(value) ? format(value) : plainNumber(value)), forAxis };
}

/** Warns of a name such as `byte` or `percentage`, which would be shown as text although a known unit was meant. */
export function checkUnit(name: string | undefined, path: Path, diagnostics: Diagnostics): void {
  const written = name?.trim().toLowerCase();
  if (!written || UNIT_NAMES.some((one) => one === written)) return;
  const meant = written.startsWith('percent') ? 'percent' : nearest(written, UNIT_NAMES, 1);
  if (meant) diagnostics.warn(path, `unit "${name}" is only written after the number; did you mean "${meant}"?`);
}
