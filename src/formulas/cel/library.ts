import { CONTAINER_FUNCTIONS } from './functions/containers.ts';
import { CONVERSIONS } from './functions/conversions.ts';
import { FORMATTER_FUNCTIONS } from './functions/formatters.ts';
import { MATH_FUNCTIONS } from './functions/math.ts';
import { STRING_FUNCTIONS } from './functions/strings.ts';
import { TIME_FUNCTIONS } from './functions/time.ts';
import { DURATION, TIMESTAMP } from './time.ts';
import { Namespace, type Overloads, TypeValue, typeOf, type Value } from './values.ts';

/** Every function but `matches`, whose engine is loaded only for an expression that uses it. */
export const STANDARD_FUNCTIONS: Overloads = {
  ...CONVERSIONS,
  ...STRING_FUNCTIONS,
  ...CONTAINER_FUNCTIONS,
  ...TIME_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...FORMATTER_FUNCTIONS,
};

const TYPE_NAMES = 'bool bytes double int list map null_type optional_type string type uint'.split(' ');
const PROTOBUF_TYPES = new Map<Value, Value>([
  ['Timestamp', new TypeValue(TIMESTAMP)],
  ['Duration', new TypeValue(DURATION)],
]);

export const CONSTANTS: ReadonlyMap<string, Value> = new Map<string, Value>([
  ['cel', new Namespace('CelNamespace')],
  ['math', new Namespace('Math')],
  ['optional', new Namespace('OptionalNamespace')],
  ['strings', new Namespace('Strings')],
  ['google', new Map([['protobuf', PROTOBUF_TYPES]])],
  ...TYPE_NAMES.map((name) => [name, new TypeValue(name)] as const),
]);

export interface Signature {
  /** A method's name starts with a dot. */
  name: string;
  /** As `typeOf` names them, the receiver first, and `dyn` for any type. */
  types: string[];
}

export function parseSignature(signature: string): Signature {
  const withoutItemTypes = signature.replace(/<[^>]*>/g, '');
  const [, receiver, name, parameters] = /^(?:(.+)\.)?(\w+)\((.*)\)/.exec(withoutItemTypes) as RegExpExecArray;
  const types = [receiver, ...(parameters as string).split(', ')].filter((type) => !!type) as string[];
  return {
    name: `${receiver ? '.' : ''}${name}`,
    types: types.map((type) => type.replace(/^[A-Z]$/, 'dyn').replace(/^(null|optional)$/, '$1_type')),
  };
}

/** Calls the overload that suits the values at hand. */
export class Library {
  private readonly overloads = new Map<string, { types: string[]; call(...values: Value[]): Value }[]>();

  constructor(functions: Overloads) {
    for (const [signature, call] of Object.entries(functions)) {
      const { name, types } = parseSignature(signature);
      const others = this.overloads.get(name) ?? [];
      this.overloads.set(name, [...others, { types, call: call as (...values: Value[]) => Value }]);
    }
  }

  call(name: string, values: Value[]): Value {
    const given = values.map(typeOf);
    const suits = (types: string[]): boolean =>
      types.length === given.length && types.every((type, index) => type === 'dyn' || type === given[index]);
    const overload = this.overloads.get(name)?.find(({ types }) => suits(types));
    if (!overload) throw new Error(`found no matching overload for '${name.replace('.', '')}' on ${given.join(', ')}`);
    return overload.call(...(values[0] instanceof Namespace ? values.slice(1) : values));
  }
}
