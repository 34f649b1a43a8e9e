const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A value that is nearer to zero than this is what arithmetic left over, as in `0.1 + 0.2 - 0.3`. */
export const RESIDUE = 1e-12;

/** Reads a number as Prometheus writes it. `Number` alone would take "" and "0x10", and refuse "+Inf". */
export function parseNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  if (text === '+Inf' || text === 'Inf') return Infinity;
  return text === '-Inf' ? -Infinity : Number.NaN;
}

/** The shortest decimals that identify the number, never with an exponent. */
export function plainNumber(value: number): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? '+Inf' : '-Inf';
  const [mantissa = '', exponent] = String(Math.abs(value)).split('e');
  const sign = value < 0 ? '-' : '';
  if (exponent === undefined) return sign + mantissa;
  const digits = mantissa.replace('.', '');
  const power = Number(exponent);
  return sign + (power > 0 ? digits.padEnd(power + 1, '0') : `0.${'0'.repeat(-power - 1)}${digits}`);
}

/** Multiplies by a power of ten in decimal, where 1.005 * 1000 in binary would give 1004.9999999999999. */
export function shiftPoint(value: number, places: number): number {
  if (!Number.isFinite(value)) return value;
  const [mantissa, exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + places}`);
}

/** Rounds the shortest decimal form, so 1.005 gives 1.01. Halves go away from zero. */
export function roundTo(value: number, places = 0): number {
  const shifted = shiftPoint(Math.abs(value), places);
  if (!(shifted < 2 ** 53)) return value;
  return Math.sign(value) * shiftPoint(Math.round(shifted), -places);
}

/** Whether dropping these digits is an exact tie that rounds down. JavaScript would round it up, and Go to even. */
function isTieAfterEven(kept: string, dropped: string): boolean {
  return /^50*$/.test(dropped) && /[02468]$/.test(kept);
}

/** Exactly `places` decimals, with exact halves going to the even digit as in Go's `%.1f`. */
export function fixedNumber(value: number, places: number): string {
  if (!Number.isFinite(value)) return plainNumber(value);
  const size = Math.abs(value);
  if (size >= 1e21) return `${BigInt(value)}${places > 0 ? `.${'0'.repeat(places)}` : ''}`;
  const exact = size.toFixed(100);
  const cut = exact.indexOf('.') + 1 + places;
  const kept = exact.slice(0, cut).replace(/\.$/, '');
  const text = isTieAfterEven(kept, exact.slice(cut)) ? kept : size.toFixed(places);
  return value < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}

/** Rounds a finite number to 1 to 100 significant digits, with exact halves going to the even digit as in Go's `%.4g`. */
export function roundToDigits(value: number, digits: number): number {
  const [mantissa = '', exponent] = value.toExponential(100).split('e');
  const cut = mantissa.indexOf('.') + digits;
  const kept = mantissa.slice(0, cut).replace(/\.$/, '');
  return Number(isTieAfterEven(kept, mantissa.slice(cut)) ? `${kept}e${exponent}` : value.toPrecision(digits));
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  const lower = sorted[Math.floor((sorted.length - 1) / 2)] as number;
  const upper = sorted[Math.floor(sorted.length / 2)] as number;
  return (lower + upper) / 2;
}
