import { isUtf8 } from 'node:buffer';
import type { UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import { parseNumber, plainNumber } from '../../../lib/numbers.ts';
import { DURATION, TIMESTAMP, type Timestamp } from '../time.ts';
import { type Overloads, TypeValue, toDouble, toInt, toUint, typeOf, type Value } from '../values.ts';
import { display } from './format.ts';

/** CEL has no `string(…)` for these. It gives what `%s` gives, with a warning at load. */
export const TYPES_WITHOUT_TEXT = ['list', 'map', 'null', 'type', 'optional'];
const TYPES_WITH_TEXT = ['string', 'bool', 'int', 'uint', TIMESTAMP, DURATION];

const same = (value: Value): Value => value;

function refuse(value: string | number, type: string): never {
  throw new Error(`${typeof value === 'string' ? JSON.stringify(value) : plainNumber(value)} cannot be ${type}`);
}

function parseInteger(text: string, type: string): bigint {
  return /^[+-]?\d+$/.test(text) ? BigInt(text) : refuse(text, type);
}

function truncate(value: number, type: string): bigint {
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : refuse(value, type);
}

function parseDouble(text: string): number {
  if (/^nan$/i.test(text)) return Number.NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const value = parseNumber(text);
  return Number.isFinite(value) ? value : refuse(text, 'a double');
}

function parseBool(text: string): boolean {
  if (/^(1|t|T|true|True|TRUE)$/.test(text)) return true;
  return /^(0|f|F|false|False|FALSE)$/.test(text) ? false : refuse(text, 'a bool');
}

export function decodeUtf8(bytes: Uint8Array): string {
  if (!isUtf8(bytes)) throw new Error('the bytes are not UTF-8');
  return Buffer.from(bytes).toString();
}

export const CONVERSIONS: Overloads = {
  'dyn(dyn): dyn': same,
  'bool(bool): bool': same,
  'bool(string): bool': parseBool,
  'bytes(bytes): bytes': same,
  'bytes(string): bytes': (text: string) => Buffer.from(text),
  'double(double): double': same,
  'double(int): double': toDouble,
  'double(uint): double': toDouble,
  'double(string): double': parseDouble,
  'int(int): int': same,
  'int(uint): int': (value: UnsignedInt) => toInt(value.valueOf()),
  'int(double): int': (value: number) => toInt(truncate(value, 'an int')),
  'int(string): int': (text: string) => toInt(parseInteger(text, 'an int')),
  [`int(${TIMESTAMP}): int`]: (timestamp: Timestamp) => timestamp.seconds,
  'uint(uint): uint': same,
  'uint(int): uint': toUint,
  'uint(double): uint': (value: number) => toUint(truncate(value, 'a uint')),
  'uint(string): uint': (text: string) => toUint(parseInteger(text, 'a uint')),
  'string(double): string': plainNumber,
  'string(bytes): string': decodeUtf8,
};

for (const type of [...TYPES_WITH_TEXT, ...TYPES_WITHOUT_TEXT]) CONVERSIONS[`string(${type}): string`] = display;
for (const type of [...TYPES_WITH_TEXT, ...TYPES_WITHOUT_TEXT, 'double', 'bytes']) {
  CONVERSIONS[`type(${type}): type`] = (value: Value) => new TypeValue(typeOf(value));
}
