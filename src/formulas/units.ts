// The `unit` key, which makes a number readable without a template: 1610612736 bytes are "1.5 GiB".
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { plainNumber, RESIDUE, roundTo, shiftPoint } from '../lib/numbers.ts';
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
  /** The same, but with a prefix in place of a long whole part, for where there is little room. */
  brief(value: number): string;
  /** The value that is 100%, for a unit that is a share of something. */
  whole?: number;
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
const WHOLES: Partial<Record<UnitName, number>> = { percent: 100, ratio: 1 };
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
function prefixedUnit(multiples: Multiple[], decimals: number | undefined): Omit<Unit, 'brief'> {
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
      const own = multipleFor(largest);
      const next = multiples[multiples.indexOf(own) + 1];
      const leastStep = decimals === undefined ? 0 : shiftPoint(1, -decimals);
      // The top tick is rounded up, and may so reach the next prefix.
      const takesNext = (count: number): boolean =>
        Math.abs(count) >= 1000 && Math.round((next?.size ?? 0) / own.size) === 1000;
      const text = (count: number): string =>
        takesNext(count) ? withCommas(shiftPoint(count, -3)) + next?.symbol : withCommas(count) + own.symbol;
      return { size: own.size, leastStep, text };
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
function secondsUnit(decimals: number | undefined): Omit<Unit, 'brief'> {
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

const SI_PREFIXES = ['p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E', 'Z', 'Y'];
const SI_SYMBOL = /^(W|Wh|VA|V|A|Ah|Hz|J|Pa|Ω|H\/s|B|B\/s|bit|bps)$/;

/** A prefix joins a symbol, as in `800 TH/s`. Before any other text it joins the number, as in `800k pods`. */
function siMultiples(name: string): Multiple[] {
  return SI_PREFIXES.map((prefix, index) => ({
    symbol: SI_SYMBOL.test(name) ? ` ${prefix}${name}` : prefix + (name && ` ${name}`),
    size: shiftPoint(1, 3 * (index - SI_PREFIXES.indexOf(''))),
  }));
}

/** Any text, which is written after the number. Only a graph gives it prefixes, where the digits would not fit. */
function textUnit(name: string, decimals: number | undefined): Unit {
  const plain = prefixedUnit([{ symbol: name && ` ${name}`, size: 1 }], decimals);
  const prefixed = prefixedUnit(siMultiples(name), undefined);
  const isTiny = (size: number): boolean => size > 0 && size < 1e-3 && decimals === undefined;
  return {
    format: plain.format,
    brief: (value) => (Math.abs(value) >= 1e6 || isTiny(Math.abs(value)) ? prefixed : plain).format(value),
    forAxis: (largest, step) => (largest >= 1e4 || isTiny(largest) ? prefixed : plain).forAxis(largest, step),
  };
}

function knownUnit(name: UnitName, decimals: number | undefined): Unit {
  const unit = name === 'seconds' ? secondsUnit(decimals) : prefixedUnit(MULTIPLES[name], decimals);
  return { ...unit, brief: unit.format };
}

/** The known unit that the config's text names, if any. */
function unitNamed(name: string): UnitName | undefined {
  return name === '%' ? 'percent' : UNIT_NAMES.find((one) => one === name.toLowerCase());
}

/** A name that is none of `UNIT_NAMES` is written after the number. With no name, the number stands alone. */
export function unitOf(name: string, decimals?: number): Unit {
  const known = unitNamed(name);
  const { format, brief, forAxis } = known ? knownUnit(known, decimals) : textUnit(name, decimals);
  // Bytes are counted in billions, so what arithmetic leaves over of them is larger too.
  const residue = known?.startsWith('b') ? 1e6 * RESIDUE : RESIDUE;
  const guarded = (write: Unit['format']): Unit['format'] => {
    return (value) => {
      if (!Number.isFinite(value)) return plainNumber(value);
      return write(decimals === undefined && Math.abs(value) < residue ? 0 : value);
    };
  };
  return { format: guarded(format), brief: guarded(brief), forAxis, whole: known && WHOLES[known] };
}

/** Grafana's names for units, and what to write for each. Grafana tells `Bps` from `bps` by case alone. */
const GRAFANA_UNITS = new Map([
  ['percentunit', 'write "ratio"'],
  ['Bps', 'write "bytes/s"'],
  ['binBps', 'write "bytes/s"'],
  ['bps', 'write "bits/s"'],
  ['binbps', 'write "bits/s"'],
  ['decbytes', 'write "bytes"'],
  ['dtdurations', 'write "seconds"'],
  ['dthms', 'write "seconds"'],
  ['dtdhms', 'write "seconds"'],
  ['dtdurationms', 'divide the query by 1000, and write "seconds"'],
  ['short', 'leave unit out, and write valueTemplate: "{{humanize result}}" for 1.2k'],
  ['none', 'leave unit out'],
  ['celsius', 'write "°C"'],
  ['fahrenheit', 'write "°F"'],
  ['watt', 'write "W"'],
  ['kwatt', 'write "kW"'],
  ['watth', 'write "Wh"'],
  ['kwatth', 'write "kWh"'],
  ['volt', 'write "V"'],
  ['amp', 'write "A"'],
  ['hertz', 'write "Hz"'],
  ['rotrpm', 'write "rpm"'],
  ['reqps', 'write "req/s"'],
]);

/** Warns of a name such as `byte` or `percentunit`, which would be shown as text although a known unit was meant. */
export function checkUnit(name: string | undefined, path: Path, diagnostics: Diagnostics): void {
  const written = name?.trim();
  if (!written || unitNamed(written)) return;
  const lowerCase = written.toLowerCase();
  const start = `unit "${name}" is only written after the number`;
  const fromGrafana = GRAFANA_UNITS.get(written);
  const meant = lowerCase.startsWith('percent') ? 'percent' : nearest(lowerCase, UNIT_NAMES, 1);
  if (fromGrafana) diagnostics.warn(path, `${start}; for Grafana's unit of that name, ${fromGrafana}`);
  else if (meant) diagnostics.warn(path, `${start}; did you mean "${meant}"?`);
}
