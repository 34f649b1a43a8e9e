import { fixedNumber, plainNumber, roundToDigits } from '../lib/numbers.ts';

type Unit = readonly [name: string, seconds: number];

const DAY = 86_400;
const CLOCK_UNITS: Unit[] = [
  ['d', DAY],
  ['h', 3600],
  ['m', 60],
  ['s', 1],
];
const CALENDAR_UNITS: Unit[] = [['y', 365 * DAY], ['mo', 30 * DAY], ...CLOCK_UNITS];
const SI_PREFIXES = ['y', 'z', 'a', 'f', 'p', 'n', 'u', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E', 'Z', 'Y'];
const SI_BYTES = ['B', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];

/** Formats the absolute value, and adds a minus sign unless the text shows zero. */
export function signed(format: (size: number) => string): (value: number) => string {
  return (value) => {
    const text = format(Math.abs(value));
    return value < 0 && /[1-9]/.test(text) ? `-${text}` : text;
  };
}

function bytes(step: number, units: string[]): (value: number) => string {
  return signed((size) => {
    if (Math.round(size) < step) return `${Math.round(size)}B`;
    let power = 1;
    while (power < units.length - 1 && size >= step ** (power + 1)) power++;
    return fixedNumber(size / step ** power, 1) + units[power];
  });
}

function durationParts(seconds: number, units: Unit[]): string[] {
  const parts: string[] = [];
  let rest = Math.round(seconds);
  for (const [name, length] of units) {
    if (rest >= length) parts.push(plainNumber(Math.floor(rest / length)) + name);
    rest %= length;
  }
  return parts.length > 0 ? parts : ['0s'];
}

const simplifyDays = signed((size) => {
  const days = Math.round(size);
  return days < 365 ? `${days}d` : `${plainNumber(Math.floor(days / 365))}y${days % 365}d`;
});

const withCommas = signed((size) =>
  plainNumber(size).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')),
);

/** Divides by 1000 until the number, once rounded, is below 1000. So 999,999 is 1M, and not 1000k. */
function withUnit(size: number, units: string[], round: (size: number) => number): string {
  let scaled = size;
  let index = 0;
  while (round(scaled) >= 1000 && index < units.length - 1) {
    scaled /= 1000;
    index++;
  }
  return plainNumber(round(scaled)) + units[index];
}

const humanize = signed((size) => {
  let scaled = size;
  let index = SI_PREFIXES.indexOf('');
  while (scaled > 0 && scaled < 1 && index > 0) {
    scaled *= 1000;
    index--;
  }
  return withUnit(scaled, SI_PREFIXES.slice(index), (value) => roundToDigits(value, 4));
});

const humanizeBytes = signed((size) => withUnit(size, SI_BYTES, (value) => Number(fixedNumber(value, 1))));

function humanizeDays(seconds: number): string {
  return `${plainNumber(Math.max(0, Math.floor(seconds / DAY)))}d`;
}

/** Each takes a finite number. */
export const NUMBER_FORMATTERS = {
  simplifyDays,
  humanBytes: bytes(1024, ['B', 'KB', 'MB', 'GB', 'TB', 'PB']),
  humanIECBytes: bytes(1024, ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB']),
  humanSIBytes: bytes(1000, SI_BYTES.slice(0, -1)),
  humanDuration: signed((size) => durationParts(size, CLOCK_UNITS).join('')),
  humanizeThousands: withCommas,
  humanize,
  humanizeBytes,
  humanizeSIBytes: humanizeBytes,
  humanizeCommas: withCommas,
  humanizeNumber: withCommas,
  humanizeFloat: plainNumber,
  humanizeDuration: (seconds) => durationParts(seconds, CALENDAR_UNITS).slice(0, 3).join(''),
  humanizeDurationDays: humanizeDays,
  humanizeDays,
} satisfies Record<string, (value: number) => string>;

/** The colour of the first step that the value is below, or else the last colour. */
export function colorScale(value: number, steps: readonly number[], colors: readonly string[]): string {
  if (Number.isNaN(value) || colors.length !== steps.length + 1) return 'grey';
  const index = steps.findIndex((step) => value < step);
  return colors[index < 0 ? steps.length : index] as string;
}
