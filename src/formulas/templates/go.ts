import { SourceError } from '../../lib/errors.ts';
import { checkCall } from './functions.ts';
import { type Action, lexGoTemplate, type Token } from './go-lexer.ts';

export interface Translation {
  handlebars: string;
  /** The template's text and constants. The source refers to them by index, so nothing needs escaping for Handlebars. */
  literals: unknown[];
}

interface Operand {
  code: string;
  text?: string;
}

const UNSUPPORTED = new Set(['range', 'with', 'define', 'template', 'block', 'break', 'continue', 'nil']);
// Go passes a piped value as the last argument. These take it first, so that `. | round 1` rounds the value.
const PIPED_VALUE_FIRST = new Set(['round', 'percent']);

export function translateGoTemplate(source: string): Translation {
  const literals: unknown[] = [];
  const openIfs: { offset: number; hasElse: boolean }[] = [];

  function literal(value: unknown): Operand {
    literals.push(value);
    return { code: `@literals.[${literals.length - 1}]`, text: typeof value === 'string' ? value : undefined };
  }

  function call({ text: name, offset }: Token, operands: Operand[]): Operand {
    if (UNSUPPORTED.has(name)) throw new SourceError(`"${name}" is not supported in a Go template`, offset);
    checkCall(name, operands.length, operands[0]?.text, offset);
    return { code: `(${[name, ...operands.map(({ code }) => code)].join(' ')})` };
  }

  function operand(token: Token, rest: Token[]): Operand {
    if (token.kind === '.') return { code: 'value' };
    if (token.kind === 'literal') return literal(token.value);
    if (token.kind === 'word') return call(token, []);
    if (token.kind !== '(') throw new SourceError(`unexpected "${token.text}"`, token.offset);
    const inner = pipeline(rest, token.offset);
    const closing = rest.shift();
    if (closing?.kind !== ')') throw new SourceError('this ( is never closed', token.offset);
    return inner;
  }

  function command(tokens: Token[], offset: number, piped?: Operand): Operand {
    const head = tokens.shift();
    if (!head) throw new SourceError('a value or a helper is missing here', offset);
    const isAtEnd = (): boolean => tokens[0] === undefined || tokens[0].kind === '|' || tokens[0].kind === ')';
    if (head.kind !== 'word') {
      const value = operand(head, tokens);
      if (piped || !isAtEnd())
        throw new SourceError(`"${head.text}" is no helper, so it takes no arguments`, head.offset);
      return value;
    }
    const operands: Operand[] = [];
    while (!isAtEnd()) operands.push(operand(tokens.shift() as Token, tokens));
    if (piped) operands.splice(PIPED_VALUE_FIRST.has(head.text) ? 0 : operands.length, 0, piped);
    return call(head, operands);
  }

  function pipeline(tokens: Token[], offset: number): Operand {
    let value = command(tokens, offset);
    while (tokens[0]?.kind === '|') {
      const pipe = tokens.shift() as Token;
      value = command(tokens, pipe.offset, value);
    }
    return value;
  }

  function wholePipeline(tokens: Token[], offset: number): string {
    const { code } = pipeline(tokens, offset);
    if (tokens[0]) throw new SourceError(`unexpected "${tokens[0].text}"`, tokens[0].offset);
    return code;
  }

  function action({ tokens, offset }: Action): string {
    const [keyword, following] = tokens;
    if (keyword?.text === 'if') {
      openIfs.push({ offset, hasElse: false });
      return `{{#if ${wholePipeline(tokens.slice(1), offset)}}}`;
    }
    if (keyword?.text !== 'else' && keyword?.text !== 'end') return `{{print ${wholePipeline(tokens, offset)}}}`;
    const open = openIfs.at(-1);
    if (!open) throw new SourceError(`{{ ${keyword.text} }} has no {{ if }}`, offset);
    if (keyword.text === 'else' && open.hasElse)
      throw new SourceError('this {{ if }} already has an {{ else }}', offset);
    if (keyword.text === 'else' && following?.text === 'if')
      return `{{else if ${wholePipeline(tokens.slice(2), offset)}}}`;
    if (following) throw new SourceError(`unexpected "${following.text}" after ${keyword.text}`, following.offset);
    if (keyword.text === 'end') {
      openIfs.pop();
      return '{{/if}}';
    }
    open.hasElse = true;
    return '{{else}}';
  }

  const handlebars = lexGoTemplate(source)
    .map((part) => (typeof part === 'string' ? `{{${literal(part).code}}}` : action(part)))
    .join('');
  if (openIfs[0]) throw new SourceError('this {{ if }} has no {{ end }}', openIfs[0].offset);
  return { handlebars, literals };
}
