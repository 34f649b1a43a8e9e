import { Optional } from '@marcbachmann/cel-js';
import { Duration, Timestamp } from '../time.ts';
import { isNumeric, type Overloads, toDouble, type Value } from '../values.ts';

type Container = Uint8Array | Value[] | Map<Value, Value>;

function sizeOf(container: Container): bigint {
  return BigInt(container instanceof Map ? container.size : container.length);
}

function isZero(value: Value): boolean {
  if (isNumeric(value)) return toDouble(value) === 0;
  if (value instanceof Duration) return value.nanoseconds === 0n;
  if (value instanceof Timestamp) return String(value) === '0001-01-01T00:00:00Z';
  if (value instanceof Uint8Array || value instanceof Map || Array.isArray(value)) return sizeOf(value) === 0n;
  return !value;
}

function optionalOf(value: Value | undefined): Optional<Value> {
  return value === undefined ? Optional.none() : Optional.of(value);
}

/** The values of those optionals that have one. */
function unwrap(items: Value[]): Value[] {
  if (!items.every((item) => item instanceof Optional)) throw new Error('unwrap takes a list of optional values');
  return items.filter((item) => item.hasValue()).map((item) => item.value());
}

export const CONTAINER_FUNCTIONS: Overloads = {
  'size(bytes): int': sizeOf,
  'size(list): int': sizeOf,
  'size(map): int': sizeOf,
  'bytes.size(): int': sizeOf,
  'list.size(): int': sizeOf,
  'map.size(): int': sizeOf,
  'list<A>.first(): optional<A>': (items: Value[]) => optionalOf(items[0]),
  'list<A>.last(): optional<A>': (items: Value[]) => optionalOf(items.at(-1)),
  'list.unwrapOpt(): list': unwrap,
  'OptionalNamespace.unwrap(list): list': unwrap,
  'optional.hasValue(): bool': (optional: Optional<Value>) => optional.hasValue(),
  'optional<A>.value(): A': (optional: Optional<Value>) => optional.value(),
  'OptionalNamespace.none(): optional<T>': () => Optional.none(),
  'OptionalNamespace.of(A): optional<A>': (value: Value) => Optional.of(value),
  'OptionalNamespace.ofNonZeroValue(A): optional<A>': (value: Value) =>
    isZero(value) ? Optional.none() : Optional.of(value),
};
