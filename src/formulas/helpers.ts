import { parseNumber, plainNumber } from '../lib/numbers.ts';
import { NUMBER_FORMATTERS } from './formatters.ts';

export function toText(value: unknown): string {
  if (typeof value === 'number') return plainNumber(value);
  return typeof value === 'object' || value === undefined ? '' : String(value);
}

export function toNumber(value: unknown): number {
  if (typeof value === 'string') return parseNumber(value.trim());
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN;
}

/** Formats a finite number. Any other value is given back as text, so that an override such as "down" is kept. */
export function ifNumeric(value: unknown, format: (value: number) => string): string {
  const number = toNumber(value);
  return Number.isFinite(number) ? format(number) : toText(value);
}

/** The one-argument helpers, shared by templates and expressions. */
export const FORMATTERS: Record<string, (value: unknown) => string> = {
  ...Object.fromEntries(
    Object.entries(NUMBER_FORMATTERS).map(([name, format]) => [name, (value: unknown) => ifNumeric(value, format)]),
  ),
  toUpper: (value) => toText(value).toUpperCase(),
  toLower: (value) => toText(value).toLowerCase(),
  trim: (value) => toText(value).trim(),
};
