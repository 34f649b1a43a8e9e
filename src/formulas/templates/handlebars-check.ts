import { SourceError } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/suggest.ts';
import { checkCall, FUNCTIONS } from './functions.ts';

type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

const VARIABLES = ['value', 'result', 'labels'];
const BLOCKS = ['if', 'unless', 'each', 'with'];

export function offsetAt(source: string, line: number, column: number): number {
  return source
    .split('\n')
    .slice(0, line - 1)
    .reduce((offset, text) => offset + text.length + 1, column);
}

/** The label that `labels.service.name` was meant to name. Handlebars reads that as the field `name` of the label `service`. */
function dottedLabelIn({ data, parts, original }: hbs.AST.PathExpression): string | undefined {
  const [variable, ...keys] = data && parts[0] === 'root' ? parts.slice(1) : parts;
  // A label's text does have a length.
  const isLength = keys.length === 2 && keys[1] === 'length';
  if (variable !== 'labels' || keys.length < 2 || isLength) return undefined;
  return original.slice(original.indexOf('labels') + 'labels.'.length);
}

/**
 * Throws for an unknown helper, which Handlebars would notice only when it runs, and for an unknown variable, which it
 * would ignore. Returns warnings about what compiles but cannot have been meant.
 */
export function checkProgram(root: hbs.AST.Program, source: string): SourceError[] {
  const warnings: SourceError[] = [];
  const offsetOf = ({ loc }: hbs.AST.Node): number => offsetAt(source, loc.start.line, loc.start.column);

  /** Inside `each` and `with`, a name is a key of the block's subject, so it cannot be checked. */
  function checkValue(node: hbs.AST.Expression, isNested: boolean): void {
    if (node.type === 'SubExpression') checkHelperCall(node as hbs.AST.SubExpression, isNested);
    if (node.type !== 'PathExpression') return;
    const dotted = dottedLabelIn(node as hbs.AST.PathExpression);
    if (dotted) {
      const message = `labels.${dotted} is always empty; for a label with dots in its name, write labels.[${dotted}]`;
      warnings.push(new SourceError(message, offsetOf(node)));
    }
    const { data, parts, original } = node as hbs.AST.PathExpression;
    if (isNested || data || VARIABLES.includes(parts[0] ?? '')) return;
    const hint = didYouMean(original, VARIABLES, `; there are value, result and labels, as in labels.${original}`);
    throw new SourceError(`unknown variable "${original}"${hint}`, offsetOf(node));
  }

  function checkHelperCall(node: Call, isNested: boolean): void {
    const name = String((node.path as hbs.AST.PathExpression).original);
    const first = node.params[0];
    if (node.hash) throw new SourceError(`${name} takes no key=value arguments`, offsetOf(node.hash));
    if (name !== 'lookup' || node.params.length !== 2) {
      const firstText = first?.type === 'StringLiteral' ? (first as hbs.AST.StringLiteral).value : undefined;
      checkCall(name, node.params.length, firstText, offsetOf(node.path));
    }
    for (const parameter of node.params) checkValue(parameter, isNested);
  }

  function checkBlock(node: hbs.AST.BlockStatement, isNested: boolean): void {
    const name = node.path.original;
    if (!BLOCKS.includes(name))
      throw new SourceError(`unknown block "#${name}"; there are ${BLOCKS.join(', ')}`, offsetOf(node));
    const [subject, extra] = node.params;
    if (!subject || extra)
      throw new SourceError(`#${name} takes one argument; put a call in parentheses`, offsetOf(node));
    checkValue(subject, isNested);
    checkStatements(node.program, isNested || name === 'each' || name === 'with');
    checkStatements(node.inverse, isNested);
  }

  function checkStatements(program: hbs.AST.Program | undefined, isNested: boolean): void {
    for (const node of program?.body ?? []) {
      if (node.type === 'BlockStatement') checkBlock(node as hbs.AST.BlockStatement, isNested);
      else if (node.type === 'MustacheStatement') {
        const mustache = node as hbs.AST.MustacheStatement;
        if (isCall(mustache)) checkHelperCall(mustache, isNested);
        else checkValue(mustache.path, isNested);
      } else if (node.type !== 'ContentStatement' && node.type !== 'CommentStatement') {
        throw new SourceError('partials and decorators are not supported', offsetOf(node));
      }
    }
  }

  checkStatements(root, false);
  return warnings;
}

export function isCall({ params, hash, path }: hbs.AST.MustacheStatement): boolean {
  return params.length > 0 || hash !== undefined || FUNCTIONS.has((path as hbs.AST.PathExpression).original);
}
