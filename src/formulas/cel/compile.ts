import type { ASTNode } from '@marcbachmann/cel-js';
import { messageOf, SourceError } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/suggest.ts';
import type { CompiledFormula, Formula } from '../formula.ts';
import { FORMATTERS } from '../helpers.ts';
import { checkSize, withinLimits } from '../limits.ts';
import { createEnvironment } from './environment.ts';
import { evaluate } from './evaluate.ts';
import { Library, STANDARD_FUNCTIONS } from './library.ts';
import { isCall, labelsReadBy, nodesOf } from './syntax.ts';
import type { Value } from './values.ts';
import { type Runtime, warningsFor } from './warnings.ts';

const KNOWN_NAMES = ['result', 'labels', 'colorScale', 'string', 'int', 'double', ...Object.keys(FORMATTERS)];
const HINTS: [message: RegExp, hint: string][] = [
  [/overload.*(double [-+*/%] int|int [-+*/%] double)/, '; write whole numbers as 100.0 in arithmetic'],
  [/overload.*(double \+ string|string \+ double)/, '; turn the number into text with string(…)'],
  [/Unexpected token: DOT/, '; a number starts with a digit, as in 0.5'],
];

const environment = createEnvironment();
const standardRuntime: Runtime = { library: new Library(STANDARD_FUNCTIONS) };
let regexRuntime: Runtime | undefined;

/** `labels.service.name`, which is how people first write a label with dots in its name. A method is not part of it. */
const DOTTED_LABEL = /\blabels\.\??(\w+(?:\.\w+\b(?!\s*\())+)/;

function hintFor(message: string, source: string): string {
  const dotted = message.startsWith('Cannot index') && DOTTED_LABEL.exec(source)?.[1];
  if (dotted) return `; for a label with dots in its name, write labels["${dotted}"]`;
  const known = HINTS.find(([pattern]) => pattern.test(message));
  if (known) return known[1];
  const name = /(?:Unknown variable: |overload for ')(\w+)/.exec(message)?.[1];
  return name === undefined || KNOWN_NAMES.includes(name) ? '' : didYouMean(name, KNOWN_NAMES);
}

/** cel-js keeps only the low byte of each character in `b"…"`. Spelling the characters as UTF-8 escapes corrects that. */
function encodeByteLiterals(root: ASTNode, source: string): void {
  const asEscapes = (text: string): string => Buffer.from(text).toString('hex').replace(/../g, '\\x$&');
  for (const node of nodesOf(root)) {
    if (!(node.args instanceof Uint8Array)) continue;
    const escaped = source.slice(node.start, node.end).replace(/\P{ASCII}+/gu, asEscapes);
    Object.assign(node, { args: environment.parse(escaped).ast.args });
  }
}

function parseAndCheck(source: string): ASTNode {
  try {
    const program = environment.parse(source);
    const { valid, type, error } = program.check();
    if (!valid) throw error;
    if (type !== 'string' && type !== 'dyn') {
      throw new Error(`gives a ${type} where text is needed; wrap it in string(…)`);
    }
    encodeByteLiterals(program.ast, source);
    return program.ast;
  } catch (error) {
    const { summary = messageOf(error), range } = error as { summary?: string; range?: { start: number } };
    throw new SourceError(summary + hintFor(summary, source), range?.start);
  }
}

async function runtimeFor(root: ASTNode): Promise<Runtime> {
  if (!nodesOf(root).some((node) => isCall(node) && node.args[0] === 'matches')) return standardRuntime;
  const { REGEX_FUNCTIONS, compilePattern } = await import('./functions/regex.ts');
  regexRuntime ??= { library: new Library({ ...STANDARD_FUNCTIONS, ...REGEX_FUNCTIONS }), compilePattern };
  return regexRuntime;
}

/** Compiles and type-checks a CEL expression, or rejects with a SourceError. */
export async function compileExpression(source: string): Promise<CompiledFormula> {
  const root = parseAndCheck(source);
  const runtime = await runtimeFor(root);
  const formula: Formula = ({ result, labels }) => {
    const variables = new Map<string, Value>([
      ['result', result],
      ['labels', new Map(Object.entries(labels))],
    ]);
    const value = withinLimits(() => evaluate(root, { library: runtime.library, variables }));
    if (typeof value !== 'string') throw new Error('the expression gave something other than text');
    checkSize(value.length);
    return value;
  };
  return { formula, labels: labelsReadBy(root), warnings: warningsFor(root, runtime) };
}
