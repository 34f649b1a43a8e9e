import type { BinaryOperator } from '@marcbachmann/cel-js';
import { UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import { display } from './functions/format.ts';
import { Duration, Timestamp } from './time.ts';
import { compare, equals, isNumeric, lookUp, toDouble, toInt, toUint, typeOf, type Value } from './values.ts';

type Arithmetic = '+' | '-' | '*' | '/' | '%';

const ON_INTEGERS: Record<Arithmetic, (left: bigint, right: bigint) => bigint> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};
const ON_DOUBLES: Partial<Record<Arithmetic, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

function concatenate(left: Value, right: Value): Value | undefined {
  if (typeof left === 'string' && typeof right === 'string') return left + right;
  if (Array.isArray(left) && Array.isArray(right)) return [...left, ...right];
  if (left instanceof Uint8Array && right instanceof Uint8Array) return Buffer.concat([left, right]);
  return undefined;
}

function calculateTime(operator: Arithmetic, left: Timestamp | Duration, right: Value): Value | undefined {
  if (operator !== '+' && operator !== '-') return undefined;
  if (!(right instanceof Timestamp || right instanceof Duration)) return undefined;
  const nanoseconds = ON_INTEGERS[operator](left.nanoseconds, right.nanoseconds);
  if (right instanceof Duration)
    return left instanceof Duration ? new Duration(nanoseconds) : new Timestamp(nanoseconds);
  if (left instanceof Timestamp) return operator === '-' ? new Duration(nanoseconds) : undefined;
  return operator === '+' ? new Timestamp(nanoseconds) : undefined;
}

function calculate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
  if (typeof left === 'number' && typeof right === 'number') return ON_DOUBLES[operator]?.(left, right);
  if (typeof left === 'bigint' && typeof right === 'bigint') return toInt(ON_INTEGERS[operator](left, right));
  if (left instanceof UnsignedInt && right instanceof UnsignedInt) {
    return toUint(ON_INTEGERS[operator](left.valueOf(), right.valueOf()));
  }
  if (left instanceof Timestamp || left instanceof Duration) return calculateTime(operator, left, right);
  return operator === '+' ? concatenate(left, right) : undefined;
}

function contains(container: Value, item: Value): boolean | undefined {
  if (container instanceof Map) return lookUp(container, item) !== undefined;
  return Array.isArray(container) ? container.some((candidate) => equals(item, candidate)) : undefined;
}

function isOrdered(operator: '<' | '<=' | '>' | '>=', left: Value, right: Value): boolean | undefined {
  const order = compare(left, right);
  if (order === undefined) return undefined;
  if (order === 0) return operator.endsWith('=');
  return operator.startsWith('<') ? order < 0 : order > 0;
}

function tryOperator(operator: BinaryOperator, left: Value, right: Value): Value | undefined {
  switch (operator) {
    case '==':
      return equals(left, right);
    case '!=':
      return !equals(left, right);
    case 'in':
      return contains(right, left);
    case '<':
    case '<=':
    case '>':
    case '>=':
      return isOrdered(operator, left, right);
    default:
      return calculate(operator, left, right);
  }
}

export function applyOperator(operator: BinaryOperator, left: Value, right: Value): Value {
  const result = tryOperator(operator, left, right);
  if (result === undefined) throw new Error(`no such overload: ${typeOf(left)} ${operator} ${typeOf(right)}`);
  return result;
}

export function negate(value: Value): Value {
  if (typeof value === 'number') return -value;
  if (typeof value === 'bigint') return toInt(-value);
  throw new Error(`no such overload: -${typeOf(value)}`);
}

/** Goes beyond CEL, so that `{200: "ok"}[labels.code]` works: if no key is of the right type, keys are compared as text. */
function lookUpAsText(map: Map<Value, Value>, key: Value): Value | undefined {
  const entries = [...map];
  if (entries.some(([candidate]) => compare(candidate, key) !== undefined)) return undefined;
  return entries.find(([candidate]) => display(candidate) === display(key))?.[1];
}

/** An item of a list or a value of a map, or undefined if there is none. */
export function itemAt(container: Value, key: Value): Value | undefined {
  if (Array.isArray(container)) return isNumeric(key) ? container[toDouble(key)] : undefined;
  if (!(container instanceof Map)) return undefined;
  const value = lookUp(container, key);
  return value === undefined ? lookUpAsText(container, key) : value;
}
