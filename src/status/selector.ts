import { SourceError } from '../lib/errors.ts';

const ESCAPE = String.raw`\\(?:[abfnrtv\\]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-7]{3})`;
const STRING = String.raw`"(?:[^"\\\n]|\\"|${ESCAPE})*"|'(?:[^'\\\n]|\\'|${ESCAPE})*'|\x60[^\x60]*\x60`;
const MATCHER = new RegExp(String.raw`\s*([A-Za-z_]\w*|${STRING})\s*(=~|!~|!=|=)\s*(${STRING})\s*(?:,|(?=\}))`, 'y');
const SHAPE = 'write a label selector such as {job="websites"}';

/** JavaScript takes most of what RE2 does, so RE2 is loaded only to judge the rest, such as `\Qa(b\E`. */
async function isPattern(quoted: string): Promise<boolean> {
  const pattern = quoted.startsWith('`') ? quoted.slice(1, -1) : quoted.slice(1, -1).replaceAll('\\\\', '\\');
  if (succeeds(() => new RegExp(pattern.replace(/\(\?[imsU-]+([:)])/g, '(?:$1').replaceAll('(?P<', '(?<'))))
    return true;
  const { RE2JS } = await import('re2js');
  return succeeds(() => RE2JS.compile(unquote(quoted)));
}

function succeeds(compile: () => unknown): boolean {
  try {
    return Boolean(compile());
  } catch {
    return false;
  }
}

/** Gives the selector back, or rejects with a SourceError. It is pasted into queries. */
export async function checkSelector(written: string): Promise<string> {
  const selector = written.trim();
  if (!selector.startsWith('{')) throw new SourceError(`${SHAPE}, with braces and no metric name`);
  let position = 1;
  while (!/^\s*\}$/.test(selector.slice(position))) {
    MATCHER.lastIndex = position;
    const [matcher, name = '', operator = '', value = ''] = MATCHER.exec(selector) ?? [];
    if (!matcher)
      throw new SourceError(`${SHAPE}${selector.includes('\\') ? ', and double each backslash' : ''}`, position);
    if (name.includes('__name__'))
      throw new SourceError('the source names the metric, so leave out __name__', position);
    if (operator.endsWith('~') && !(await isPattern(value)))
      throw new SourceError(`${value} is no valid regular expression`, position);
    position += matcher.length;
  }
  return selector;
}

const SIMPLE_ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

function unquote(quoted: string): string {
  const inner = quoted.slice(1, -1);
  if (quoted.startsWith('`')) return inner;
  return inner.replace(/\\(?:(x\w{2}|u\w{4})|([0-7]{3})|(.))/g, (_, hex, octal, letter) => {
    if (letter) return SIMPLE_ESCAPES[letter] ?? letter;
    return String.fromCharCode(hex ? Number.parseInt(hex.slice(1), 16) : Number.parseInt(octal, 8));
  });
}

/** The regular expressions in a selector that `checkSelector` took, each with the offset of its matcher. */
export function patternsOf(selector: string): { pattern: string; offset: number }[] {
  const matchers = [...selector.slice(1).matchAll(new RegExp(MATCHER.source, 'gy'))];
  return matchers
    .filter(([, , operator]) => operator?.endsWith('~'))
    .map((matcher) => ({ pattern: unquote(matcher[3] as string), offset: matcher.index + 1 }));
}
