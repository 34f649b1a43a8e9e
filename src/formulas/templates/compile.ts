import Handlebars from 'handlebars';
import { messageOf, SourceError } from '../../lib/errors.ts';
import { NO_LABELS } from '../../prometheus/series.ts';
import type { CompiledFormula, Formula } from '../formula.ts';
import { checkSize, LimitError, withinLimits } from '../limits.ts';
import { engine } from './engine.ts';
import { translateGoTemplate } from './go.ts';
import { isGoTemplate } from './go-lexer.ts';
import { checkProgram, isCall, offsetAt } from './handlebars-check.ts';
import { labelsReadBy } from './labels.ts';

const MAX_LENGTH = 4096;
const MAX_NESTING = 100;

/**
 * Sends all output through `print`. With escaping off, Handlebars would add the two numbers in `{{result}}{{result}}`,
 * and write a large one as 1e+21.
 */
class PrintEverything extends Handlebars.Visitor {
  override MustacheStatement(node: hbs.AST.MustacheStatement): void {
    const { path, params, loc } = node;
    node.params = [isCall(node) ? ({ type: 'SubExpression', path, params, loc } as hbs.AST.SubExpression) : path];
    node.path = { type: 'PathExpression', data: false, depth: 0, parts: ['print'], original: 'print', loc };
  }
}

function parse(source: string): hbs.AST.Program {
  try {
    return engine.parseWithoutProcessing(source);
  } catch (error) {
    const { lineNumber, column = 0 } = error as { lineNumber?: number; column?: number };
    const lines = messageOf(error).split('\n');
    const line = lineNumber ?? Number(/on line (\d+)/.exec(lines[0] ?? '')?.[1] ?? 1);
    const unclosed = /got 'EOF'/.test(lines.at(-1) ?? '') ? 'a {{#block}} is never closed' : undefined;
    const cause =
      lines.length > 2 ? `cannot be read near ${JSON.stringify(lines[1])}; check its braces and quotes` : lines[0];
    throw new SourceError(unclosed ?? cause?.replace(/ - \d+:\d+$/, '') ?? '', offsetAt(source, line, column));
  }
}

/** Compiles a Handlebars or Go template, or throws a SourceError. */
export function compileTemplate(source: string): CompiledFormula {
  if (source.length > MAX_LENGTH) throw new SourceError(`a template may have ${MAX_LENGTH} characters at most`);
  // Both parsers and the generated code recurse, so deep nesting would overflow the stack.
  if (source.split(/[(|#]|\bif\b/).length > MAX_NESTING + 1) {
    throw new SourceError(`a template may have ${MAX_NESTING} calls and blocks at most`);
  }
  const translation = isGoTemplate(source) ? translateGoTemplate(source) : undefined;
  const program = parse(translation?.handlebars ?? source);
  const warnings = translation ? [] : checkProgram(program, source);
  const labels = labelsReadBy(program);
  new PrintEverything().accept(program);

  const template = engine.compile(program, { noEscape: true });
  const options = {
    data: { literals: translation?.literals },
    allowProtoPropertiesByDefault: false,
    allowProtoMethodsByDefault: false,
  };
  const render: Formula = (scope) => {
    const text = String(withinLimits(() => template(scope, options)));
    checkSize(text.length);
    return text;
  };
  try {
    // Handlebars compiles on first use, so one run now brings its errors forward to load time.
    render({ value: '', result: 0, labels: NO_LABELS });
  } catch (error) {
    if (!(error instanceof LimitError)) throw new SourceError(messageOf(error));
    warnings.push(new SourceError(`this fails even with no labels: ${error.message}`));
  }
  return { formula: render, labels, warnings };
}
