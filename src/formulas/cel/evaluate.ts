import { type ASTNode, Optional } from '@marcbachmann/cel-js';
import { checkSize, countCharacters, countSteps, LimitError } from '../limits.ts';
import { display } from './functions/format.ts';
import { CONSTANTS, type Library } from './library.ts';
import { applyOperator, itemAt, negate } from './operators.ts';
import { ITEM_SIZE, measure } from './size.ts';
import { type CallNode, childrenOf } from './syntax.ts';
import { toInt, typeOf, type Value } from './values.ts';

export interface Context {
  library: Library;
  variables: ReadonlyMap<string, Value>;
}

/** A macro gets its receiver and arguments unevaluated. The type checker has seen to their number and shape. */
type Macro = (context: Context, ...nodes: [ASTNode, ASTNode, ASTNode, ASTNode]) => Value;

function withVariable(context: Context, name: ASTNode, value: Value): Context {
  return { ...context, variables: new Map(context.variables).set(name.args as string, value) };
}

function isTrue(node: ASTNode, context: Context): boolean {
  const value = evaluate(node, context);
  if (typeof value !== 'boolean') throw new Error(`a condition gave a ${typeOf(value)}, not a bool`);
  return value;
}

function evaluateOptional(node: ASTNode, context: Context): Optional<Value> {
  const value = evaluate(node, context);
  if (!(value instanceof Optional)) throw new Error(`an optional value is needed, not a ${typeOf(value)}`);
  return value;
}

/** Whether some item's test gives `wanted`. As CEL asks of `||` and `&&`, a failed test counts only if none does. */
function someGive<Item>(wanted: boolean, items: Item[], test: (item: Item) => boolean): boolean {
  let failure: unknown;
  for (const item of items) {
    try {
      if (test(item) === wanted) return true;
    } catch (error) {
      if (error instanceof LimitError) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return false;
}

/** A context for each item of a list or key of a map, with `name` standing for it. */
function iterate(context: Context, range: ASTNode, name: ASTNode): Context[] {
  const container = evaluate(range, context);
  const items = container instanceof Map ? [...container.keys()] : container;
  if (!Array.isArray(items)) throw new Error(`a list or a map is needed, not a ${typeOf(container)}`);
  countSteps(items.length);
  return items.map((item) => withVariable(context, name, item));
}

function select(container: Value, key: Value, isOptional: boolean): Value {
  if (container instanceof Optional) return container.hasValue() ? select(container.value(), key, true) : container;
  // A key that is a number, or is missing, is compared with each of the map's keys.
  if (container instanceof Map) countCharacters(container.size * (ITEM_SIZE + measure(key)));
  const value = itemAt(container, key);
  if (isOptional) return value === undefined ? Optional.none() : Optional.of(value);
  if (value === undefined) throw new Error(`No such key: ${display(key)}`);
  return value;
}

const MACROS: Record<string, Macro> = {
  has(context, selection) {
    const [container, field] = selection.args as [ASTNode, string];
    return (select(evaluate(container, context), field, true) as Optional).hasValue();
  },
  '.all': (context, range, name, test) =>
    !someGive(false, iterate(context, range, name), (inner) => isTrue(test, inner)),
  '.exists': (context, range, name, test) =>
    someGive(true, iterate(context, range, name), (inner) => isTrue(test, inner)),
  '.exists_one': (context, range, name, test) =>
    iterate(context, range, name).filter((inner) => isTrue(test, inner)).length === 1,
  '.filter': (context, range, name, test) =>
    iterate(context, range, name)
      .filter((inner) => isTrue(test, inner))
      .map((inner) => evaluate(name, inner)),
  '.map'(context, range, name, ...rest) {
    const transform = rest.at(-1) as ASTNode;
    const filters = rest.slice(0, -1);
    return iterate(context, range, name)
      .filter((inner) => filters.every((test) => isTrue(test, inner)))
      .map((inner) => evaluate(transform, inner));
  },
  '.bind': (context, _cel, name, value, body) => evaluate(body, withVariable(context, name, evaluate(value, context))),
  '.or'(context, receiver, other) {
    const optional = evaluateOptional(receiver, context);
    return optional.hasValue() ? optional : evaluateOptional(other, context);
  },
  '.orValue'(context, receiver, other) {
    const optional = evaluateOptional(receiver, context);
    return optional.hasValue() ? optional.value() : evaluate(other, context);
  },
  '.optMap'(context, receiver, name, body) {
    const optional = evaluateOptional(receiver, context);
    return optional.hasValue() ? Optional.of(evaluate(body, withVariable(context, name, optional.value()))) : optional;
  },
  '.optFlatMap'(context, receiver, name, body) {
    const optional = evaluateOptional(receiver, context);
    return optional.hasValue() ? evaluateOptional(body, withVariable(context, name, optional.value())) : optional;
  },
};

/** Evaluates what a function or operator reads, and counts the reading as work. */
function operand(node: ASTNode, context: Context): Value {
  const value = evaluate(node, context);
  measure(value);
  return value;
}

/** Passes on a value that was just made, unless it is too large. */
function withinSize(value: Value): Value {
  checkSize(measure(value));
  return value;
}

function call(node: CallNode, context: Context): Value {
  const name = node.op === 'rcall' ? `.${node.args[0]}` : node.args[0];
  const operands = childrenOf(node);
  const macro = MACROS[name];
  if (macro) return macro(context, ...(operands as [ASTNode, ASTNode, ASTNode, ASTNode]));
  const values = operands.map((child) => operand(child, context));
  return context.library.call(name, values);
}

function variable(name: string, { variables }: Context): Value {
  const value = variables.has(name) ? variables.get(name) : CONSTANTS.get(name);
  if (value === undefined) throw new Error(`Unknown variable: ${name}`);
  return value;
}

/**
 * Runs an expression that cel-js has parsed and type-checked. Its own evaluator is not used, because it gives
 * JavaScript's answers where CEL's differ (map keys, equality across number types, time, text outside ASCII), and its
 * built-in functions and operators cannot be replaced.
 */
export function evaluate(node: ASTNode, context: Context): Value {
  countSteps(1);
  switch (node.op) {
    case 'value':
      return typeof node.args === 'bigint' ? toInt(node.args) : node.args;
    case 'id':
      return variable(node.args, context);
    case 'list':
      return withinSize(node.args.map((item) => evaluate(item, context)));
    case 'map':
      return withinSize(new Map(node.args.map(([key, value]) => [evaluate(key, context), evaluate(value, context)])));
    case '.':
    case '.?':
      return select(evaluate(node.args[0], context), node.args[1], node.op === '.?');
    case '[]':
    case '[?]':
      return select(evaluate(node.args[0], context), evaluate(node.args[1], context), node.op === '[?]');
    case 'call':
    case 'rcall':
      return withinSize(call(node, context));
    case '?:':
      return evaluate(isTrue(node.args[0], context) ? node.args[1] : node.args[2], context);
    case '||':
      return someGive(true, node.args, (side) => isTrue(side, context));
    case '&&':
      return !someGive(false, node.args, (side) => isTrue(side, context));
    case '!_':
      return !isTrue(node.args, context);
    case '-_':
      // The digits of the lowest int are out of range without their sign.
      return negate(node.args.op === 'value' ? node.args.args : evaluate(node.args, context));
    default:
      return withinSize(applyOperator(node.op, operand(node.args[0], context), operand(node.args[1], context)));
  }
}
