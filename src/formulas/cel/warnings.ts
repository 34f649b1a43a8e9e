import type { ASTNode } from '@marcbachmann/cel-js';
import { messageOf, SourceError } from '../../lib/errors.ts';
import { withinLimits } from '../limits.ts';
import { printfMistake, verbsOf } from '../printf.ts';
import { evaluate } from './evaluate.ts';
import { TYPES_WITHOUT_TEXT } from './functions/conversions.ts';
import { display } from './functions/format.ts';
import type { Pattern } from './functions/regex.ts';
import { CLOCK_FIELDS } from './functions/time.ts';
import { CONSTANTS, type Library } from './library.ts';
import { type CallNode, childrenOf, isCall, nodesOf } from './syntax.ts';
import { Timestamp } from './time.ts';
import { equals, type Value } from './values.ts';

export interface Runtime {
  library: Library;
  /** Present if the expression calls `matches`. */
  compilePattern?(source: string): Pattern;
}

/** The value of a part that uses no variable, and otherwise undefined. Throws if that part fails. */
function constantOf(node: ASTNode | undefined, { library }: Runtime): Value | undefined {
  if (!node || nodesOf(node).some(({ op, args }) => op === 'id' && !CONSTANTS.has(args))) return undefined;
  return withinLimits(() => evaluate(node, { library, variables: new Map() }));
}

/** cel-js notes each node's type as it checks it. Its typings leave that out. */
function checkedTypeOf(node: ASTNode | undefined): string {
  return (node as { checkedType?: { type: string } } | undefined)?.checkedType?.type ?? 'dyn';
}

function scaleMistake([, steps, colors]: ASTNode[]): string | undefined {
  if (steps?.op !== 'list' || colors?.op !== 'list') return undefined;
  const needed = steps.args.length + 1;
  if (needed === colors.args.length) return undefined;
  return `colorScale needs ${needed} colours for these steps but has ${colors.args.length}, so it is always grey`;
}

function stringMistake([value]: ASTNode[]): string | undefined {
  const type = checkedTypeOf(value);
  if (!TYPES_WITHOUT_TEXT.includes(type)) return undefined;
  if (type === 'optional') return 'string(…) of an optional fails when it has no value; add .orValue("…")';
  return `CEL has no string(${type}), so this is read as "%s".format([…])`;
}

function mayHaveDecimals(node: ASTNode | undefined): boolean {
  if (node?.op === 'rcall') {
    const [name] = node.args;
    if (['round', 'floor', 'ceil', 'trunc', 'sign'].includes(name)) return false;
    // These two give one of their arguments, so the type checker does not know their type.
    if (name === 'least' || name === 'greatest') return childrenOf(node).some(mayHaveDecimals);
  }
  if (node?.op === 'value') return typeof node.args === 'number' && !Number.isInteger(node.args);
  return checkedTypeOf(node) === 'double';
}

function formatMistake([template, values]: ASTNode[], runtime: Runtime): string | undefined {
  const text = constantOf(template, runtime);
  if (typeof text !== 'string') return undefined;
  const mistake = printfMistake(text, values?.op === 'list' ? values.args.length : undefined);
  if (mistake) return `format: ${mistake}`;
  const items = values?.op === 'list' ? values.args : [];
  const showsDecimals = verbsOf(text).some((verb, index) => verb === 'd' && mayHaveDecimals(items[index]));
  return showsDecimals
    ? 'format: %d does not round a double, so 17.456 stays 17.456; for a whole number, write %.0f'
    : undefined;
}

function patternMistake([, pattern]: ASTNode[], runtime: Runtime): string | undefined {
  const source = constantOf(pattern, runtime);
  const re2Error = typeof source === 'string' ? runtime.compilePattern?.(source).re2Error : undefined;
  return (
    re2Error &&
    `this pattern is not RE2 (${re2Error}), so JavaScript's engine runs it, which can be slow enough to fail`
  );
}

/** Throws if the zone is written out and does not exist. */
function tryZone([, zone]: ASTNode[], runtime: Runtime): void {
  const name = constantOf(zone, runtime);
  if (typeof name === 'string') new Timestamp(0n).clockIn(name);
}

function callMistake(node: CallNode, runtime: Runtime): string | undefined {
  const [name] = node.args;
  const operands = childrenOf(node);
  if (Object.hasOwn(CLOCK_FIELDS, name)) tryZone(operands, runtime);
  if (name === 'colorScale') return scaleMistake(operands);
  if (name === 'string') return stringMistake(operands);
  if (name === 'format') return formatMistake(operands, runtime);
  return name === 'matches' ? patternMistake(operands, runtime) : undefined;
}

function repeatedKey(entries: [ASTNode, ASTNode][]): string | undefined {
  const keys = entries.flatMap(([key]): Value[] => (key.op === 'value' ? [key.args] : []));
  const repeated = keys.find((key, index) => keys.slice(0, index).some((earlier) => equals(earlier, key)));
  return repeated === undefined ? undefined : `this map has the key ${display(repeated)} twice; the last one counts`;
}

function mistakeAt(node: ASTNode, runtime: Runtime): string | undefined {
  if (node.op === 'map') return repeatedKey(node.args);
  if (!isCall(node)) return undefined;
  constantOf(node, runtime);
  return callMistake(node, runtime);
}

/** What passes the type check but cannot have been meant. */
export function warningsFor(root: ASTNode, runtime: Runtime): SourceError[] {
  const warnings = new Map<string, SourceError>();
  for (const node of nodesOf(root)) {
    let message: string | undefined;
    try {
      message = mistakeAt(node, runtime);
    } catch (error) {
      message = `this always fails: ${messageOf(error)}`;
    }
    // A part that fails makes the calls around it fail with the same message. The innermost comes first.
    if (message && !warnings.has(message)) warnings.set(message, new SourceError(message, node.start));
  }
  return [...warnings.values()];
}
