import { SourceError } from '../../lib/errors.ts';

export interface Token {
  kind: 'literal' | 'word' | '.' | '|' | '(' | ')';
  text: string;
  value?: string | number | boolean;
  offset: number;
}

export interface Action {
  tokens: Token[];
  offset: number;
}

const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`/gs;
const GO_MARKS = /^-(\s|$)|\/\*|^\s*(if|end)(\s|\(|$)|\||(^|[\s(])\.($|[\s)|])/;
const TOKEN = /"(?:[^"\\\n]|\\.)*"|`[^`]*`|[|()]|(?:(?!}})[^\s|()"`])+/y;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '"': '"', '\\': '\\' };

/** Whether any `{{ … }}` uses syntax that Go has and Handlebars lacks. */
export function isGoTemplate(source: string): boolean {
  return source
    .split('{{')
    .slice(1)
    .some((rest) => {
      const action = rest.replace(QUOTED, '""').split('}}')[0] ?? '';
      return !action.startsWith('!') && GO_MARKS.test(action.replace(/\bas\s+\|[^|]*\|/, ''));
    });
}

function unquote(text: string, offset: number): string {
  return text.slice(1, -1).replace(/\\(x[\da-f]{2}|u[\da-f]{4}|.)/gi, (whole, code: string) => {
    const character = code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : ESCAPES[code];
    if (character === undefined) throw new SourceError(`unknown escape ${whole}`, offset);
    return character;
  });
}

function classify(text: string, offset: number): Token {
  const literal = (value: Token['value']): Token => ({ kind: 'literal', text, value, offset });
  if (text === '.' || text === '|' || text === '(' || text === ')') return { kind: text, text, offset };
  if (text.startsWith('"')) return literal(unquote(text, offset));
  if (text.startsWith('`')) return literal(text.slice(1, -1));
  if (text === 'true' || text === 'false') return literal(text === 'true');
  if (/^[+-]?\.?\d/.test(text) && Number.isFinite(Number(text))) return literal(Number(text));
  if (/^(value|result|labels\b.*|[#/~>!{^].*)$/.test(text)) {
    throw new SourceError(`"${text}" is Handlebars, in a Go template; write all of it in one syntax`, offset);
  }
  if (/^[a-z_]\w*$/i.test(text)) return { kind: 'word', text, offset };
  const hint = text.startsWith('$') ? 'variables are not supported' : 'the value is a lone "."';
  throw new SourceError(`"${text}" is not supported in a Go template (${hint})`, offset);
}

function matchAt(pattern: RegExp, source: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.exec(source)?.[0];
}

/** Splits a template into its text and its actions, with comments dropped and `{{-` and `-}}` applied. */
export function lexGoTemplate(source: string): (string | Action)[] {
  const parts: (string | Action)[] = [];
  let position = 0;
  for (let offset = source.indexOf('{{'); offset >= 0; offset = source.indexOf('{{', position)) {
    const text = source.slice(position, offset);
    const opening = matchAt(/{{-\s+|{{/y, source, offset) as string;
    parts.push(opening === '{{' ? text : text.trimEnd());
    position = offset + opening.length;
    const comment = matchAt(/\s*\/\*.*?\*\//sy, source, position);
    position += comment?.length ?? 0;
    const tokens: Token[] = [];
    for (;;) {
      const closing = matchAt(/\s+-}}\s*|\s*}}/y, source, position);
      position += (closing ?? matchAt(/\s*/y, source, position) ?? '').length;
      if (closing) break;
      const token = matchAt(TOKEN, source, position);
      if (position >= source.length) throw new SourceError('this {{ is never closed with }}', offset);
      if (token === undefined) throw new SourceError('this quote is never closed', position);
      if (token.startsWith('/*')) throw new SourceError('a comment must fill its action: {{/* … */}}', position);
      tokens.push(classify(token, position));
      position += token.length;
    }
    if (comment === undefined || tokens.length > 0) parts.push({ tokens, offset });
  }
  return [...parts, source.slice(position)].filter((part) => part !== '');
}
