import type { UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import { roundTo } from '../../../lib/numbers.ts';
import { toNumber } from '../../helpers.ts';
import { compare, isNumeric, type Numeric, type Overloads, toDouble, toInt, toUint, type Value } from '../values.ts';

type Integer = bigint | UnsignedInt;

const MAX_ARGUMENTS = 8;

function asNumeric(value: Value): Numeric {
  if (isNumeric(value)) return value;
  const number = toNumber(value);
  if (Number.isNaN(number)) throw new Error('math.least and math.greatest take numbers');
  return number;
}

/** The first of the least (-1) or greatest (1) values, which keeps its type. With a NaN among them, NaN. */
function extreme(direction: 1 | -1): (...values: Value[]) => Value {
  return (...values) => {
    const [first, ...others] = values.flat();
    if (first === undefined) throw new Error('math.least and math.greatest take at least one number');
    return others.reduce((best: Value, value) => {
      const order = compare(asNumeric(value), asNumeric(best));
      if (Number.isNaN(order)) return Number.NaN;
      return order === direction ? value : best;
    }, first);
  };
}

/** Shifting by 64 bits or more leaves none. */
function shiftWidth(bits: bigint): bigint {
  if (bits < 0n) throw new Error('a shift cannot be negative');
  return bits < 64n ? bits : 64n;
}

function signOf(value: Integer): bigint {
  return BigInt(Math.sign(toDouble(value)));
}

export const MATH_FUNCTIONS: Overloads = {
  'Math.abs(double): double': Math.abs,
  'Math.abs(int): int': (value: bigint) => toInt(value * signOf(value)),
  'Math.abs(uint): uint': (value: UnsignedInt) => value,
  'Math.sign(double): double': Math.sign,
  'Math.sign(int): int': signOf,
  'Math.sign(uint): uint': (value: UnsignedInt) => toUint(signOf(value)),
  'Math.isNaN(double): bool': Number.isNaN,
  'Math.isFinite(double): bool': Number.isFinite,
  'Math.isInf(double): bool': (value: number) => Math.abs(value) === Infinity,
};

const TO_DOUBLE = { round: roundTo, floor: Math.floor, ceil: Math.ceil, trunc: Math.trunc, sqrt: Math.sqrt };
for (const [name, calculate] of Object.entries(TO_DOUBLE)) {
  for (const type of ['double', 'int', 'uint']) {
    MATH_FUNCTIONS[`Math.${name}(${type}): double`] = (value: Numeric) => calculate(toDouble(value));
  }
}

for (let count = 1; count <= MAX_ARGUMENTS; count++) {
  const parameters = Array(count).fill('dyn').join(', ');
  MATH_FUNCTIONS[`Math.least(${parameters}): dyn`] = extreme(-1);
  MATH_FUNCTIONS[`Math.greatest(${parameters}): dyn`] = extreme(1);
}

const FROM_BITS = {
  int: (bits: bigint) => BigInt.asIntN(64, bits),
  uint: (bits: bigint) => toUint(BigInt.asUintN(64, bits)),
};
for (const [type, fromBits] of Object.entries(FROM_BITS)) {
  const define = (signature: string, calculate: (left: bigint, right: bigint) => bigint): void => {
    MATH_FUNCTIONS[`Math.${signature}: ${type}`] = (left: Integer, right: Integer = 0n) =>
      fromBits(calculate(BigInt.asUintN(64, left.valueOf()), right.valueOf()));
  };
  define(`bitAnd(${type}, ${type})`, (left, right) => left & right);
  define(`bitOr(${type}, ${type})`, (left, right) => left | right);
  define(`bitXor(${type}, ${type})`, (left, right) => left ^ right);
  define(`bitNot(${type})`, (value) => ~value);
  define(`bitShiftLeft(${type}, int)`, (value, bits) => value << shiftWidth(bits));
  define(`bitShiftRight(${type}, int)`, (value, bits) => value >> shiftWidth(bits));
}
