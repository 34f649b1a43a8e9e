import { Optional } from '@marcbachmann/cel-js';
import { UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import { DURATION, Duration, TIMESTAMP, Timestamp } from './time.ts';

/** What `type(x)` gives. */
export class TypeValue {
  constructor(readonly name: string) {}
}

/** `math.round(x)` parses as a method call, so `math` and its like are constants of a type that has those methods. */
export class Namespace {
  constructor(readonly typeName: string) {}
}

/** CEL's int, uint and double, in that order. */
export type Numeric = bigint | UnsignedInt | number;

export type Value =
  | null
  | boolean
  | string
  | Numeric
  | Uint8Array
  | Timestamp
  | Duration
  | TypeValue
  | Namespace
  | Optional<Value>
  | Value[]
  | Map<Value, Value>;

/** Functions by their signature, in cel-js's notation. A method gets its receiver as the first argument. */
export type Overloads = Record<string, (...values: never[]) => Value>;

export function typeOf(value: Value): string {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return 'double';
  if (typeof value === 'bigint') return 'int';
  if (typeof value === 'boolean') return 'bool';
  if (value === null) return 'null_type';
  if (Array.isArray(value)) return 'list';
  if (value instanceof Map) return 'map';
  if (value instanceof UnsignedInt) return 'uint';
  if (value instanceof Uint8Array) return 'bytes';
  if (value instanceof Timestamp) return TIMESTAMP;
  if (value instanceof Duration) return DURATION;
  if (value instanceof Namespace) return value.typeName;
  return value instanceof TypeValue ? 'type' : 'optional_type';
}

export function isNumeric(value: Value): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof UnsignedInt;
}

export function toInt(value: bigint): bigint {
  if (BigInt.asIntN(64, value) !== value) throw new Error(`${value} is out of range for an int`);
  return value;
}

export function toUint(value: bigint): UnsignedInt {
  if (BigInt.asUintN(64, value) !== value) throw new Error(`${value} is out of range for a uint`);
  return new UnsignedInt(value);
}

export function toDouble(value: Numeric): number {
  return Number(value.valueOf());
}

function order<Item extends number | bigint>(left: Item, right: Item): number {
  if (left === right) return 0;
  if (left < right) return -1;
  return left > right ? 1 : Number.NaN;
}

/** Orders by code point, as CEL does. JavaScript's `<` goes by UTF-16 unit, which puts emoji before U+E000. */
export function compareText(left: string, right: string): number {
  return Buffer.compare(Buffer.from(left), Buffer.from(right));
}

function compareNumbers(left: Numeric, right: Numeric): number {
  if (typeof left === 'number' || typeof right === 'number') return order(toDouble(left), toDouble(right));
  return order(left.valueOf(), right.valueOf());
}

/** Below, at or above zero; NaN if either is NaN; undefined for types that have no order. */
export function compare(left: Value, right: Value): number | undefined {
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  if (typeof left === 'string' && typeof right === 'string') return compareText(left, right);
  if (typeof left === 'boolean' && typeof right === 'boolean') return Number(left) - Number(right);
  if (left instanceof Uint8Array && right instanceof Uint8Array) return Buffer.compare(left, right);
  if (left instanceof Timestamp && right instanceof Timestamp) return order(left.nanoseconds, right.nanoseconds);
  if (left instanceof Duration && right instanceof Duration) return order(left.nanoseconds, right.nanoseconds);
  return undefined;
}

/** A map's value for a key. The keys 1, 1u and 1.0 are the same. */
export function lookUp(map: Map<Value, Value>, key: Value): Value | undefined {
  if (!isNumeric(key)) return map.get(key);
  return [...map].findLast(([candidate]) => equals(candidate, key))?.[1];
}

function hasEntry(map: Map<Value, Value>, key: Value, value: Value): boolean {
  const found = lookUp(map, key);
  return found !== undefined && equals(found, value);
}

export function equals(left: Value, right: Value): boolean {
  if (typeof left === 'string' || left === null) return left === right;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index] as Value));
  }
  if (left instanceof Map && right instanceof Map) {
    return left.size === right.size && [...left].every(([key, value]) => hasEntry(right, key, value));
  }
  if (left instanceof Optional && right instanceof Optional) {
    return left.hasValue() && right.hasValue()
      ? equals(left.value(), right.value())
      : left.hasValue() === right.hasValue();
  }
  if (left instanceof TypeValue && right instanceof TypeValue) return left.name === right.name;
  return compare(left, right) === 0;
}
