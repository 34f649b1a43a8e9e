import { messageOf, SourceError } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/suggest.ts';
import { FORMATTERS } from '../helpers.ts';
import type { Formula } from '../value.ts';
import { createEnvironment, PLAIN_STRING } from './environment.ts';

interface SyntaxNode {
  op: string;
  args: unknown;
  start: number;
}

export interface CompiledExpression {
  formula: Formula;
  /** Things that compile but cannot have been meant. */
  warnings: SourceError[];
}

const environment = createEnvironment();
const KNOWN_NAMES = ['result', 'labels', 'colorScale', 'string', 'int', 'double', ...Object.keys(FORMATTERS)];

function* nodesOf(value: unknown): Generator<SyntaxNode> {
  if (Array.isArray(value)) {
    for (const item of value) yield* nodesOf(item);
  } else if (typeof value === 'object' && value !== null && 'op' in value) {
    yield value as SyntaxNode;
    yield* nodesOf((value as SyntaxNode).args);
  }
}

function unevenScale(node: SyntaxNode, [, steps, colors]: SyntaxNode[]): SourceError[] {
  if (steps?.op !== 'list' || colors?.op !== 'list') return [];
  const [needed, given] = [(steps.args as unknown[]).length + 1, (colors.args as unknown[]).length];
  if (needed === given) return [];
  return [
    new SourceError(
      `colorScale needs ${needed} colours for these steps but has ${given}, so it is always grey`,
      node.start,
    ),
  ];
}

function describe(error: unknown): { message: string; offset: number } {
  const { summary = messageOf(error), range } = error as { summary?: string; range?: { start: number } };
  return { message: summary.replaceAll(PLAIN_STRING, 'string'), offset: range?.start ?? 0 };
}

function hintFor(message: string): string {
  if (/overload.*(double [-+*/%] int|int [-+*/%] double)/.test(message))
    return '; write whole numbers as 100.0 in arithmetic';
  if (/overload.*(double \+ string|string \+ double)/.test(message))
    return '; turn the number into text with string(…)';
  const name = /(?:Unknown variable: |overload for ')(\w+)/.exec(message)?.[1];
  return name === undefined || KNOWN_NAMES.includes(name) ? '' : didYouMean(name, KNOWN_NAMES);
}

function parseAndCheck(source: string, warnings: SourceError[]): (context: Record<string, unknown>) => unknown {
  const program = environment.parse(source);
  for (const node of nodesOf(program.ast)) {
    if (node.op !== 'call') continue;
    const call = node.args as [name: string, operands: SyntaxNode[]];
    if (call[0] === 'string') call[0] = PLAIN_STRING;
    if (call[0] === 'colorScale') warnings.push(...unevenScale(node, call[1]));
  }
  const { valid, type, error } = program.check();
  if (!valid) throw error;
  if (type !== 'string' && type !== 'dyn')
    throw new Error(`gives a ${type} where text is needed; wrap it in string(…)`);
  return program;
}

/** Compiles and type-checks a CEL expression, or throws a SourceError. */
export function compileExpression(source: string): CompiledExpression {
  const warnings: SourceError[] = [];
  let program: ReturnType<typeof parseAndCheck>;
  try {
    program = parseAndCheck(source, warnings);
  } catch (error) {
    const { message, offset } = describe(error);
    throw new SourceError(message + hintFor(message), offset);
  }
  const formula: Formula = ({ result, labels }) => {
    let value: unknown;
    try {
      value = program({ result, labels: new Map(Object.entries(labels)) });
    } catch (error) {
      throw new Error(describe(error).message);
    }
    if (typeof value !== 'string') throw new Error('the expression gave something other than text');
    return value;
  };
  return { formula, warnings };
}
