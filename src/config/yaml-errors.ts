// Words for YAML that does not parse. One slip can make dozens of errors, so its cause is looked for first.
import type { YAMLError } from 'yaml';

const MAX_ERRORS = 20;
const QUOTE_IT = 'put text that holds ": " or starts with a symbol in quotes';
const HINTS: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: `check the indentation, and ${QUOTE_IT}`,
  BAD_SCALAR_START: 'put it in quotes',
  BAD_DQ_ESCAPE: 'use single quotes around text with backslashes',
  MULTILINE_IMPLICIT_KEY: 'is a colon, or the space after it, missing?',
  TAB_AS_INDENT: 'indent with spaces',
  UNEXPECTED_TOKEN: `check the indentation, and ${QUOTE_IT}`,
};

/** Both come with text that was copied from a web page or a chat. */
const PASTING_SLIPS: [pattern: RegExp, message: string][] = [
  [/^ {0,3}(```|~~~)/m, 'this line is a Markdown code fence; remove it, and the one that closes it'],
  [
    /(?<=^[ -]*([\w"'.-]+:)?)[\u00a0\u202f]|(?<=[{,] *[\w-]+:)[\u00a0\u202f]/m,
    'this is a no-break space, which YAML does not take for a space; replace each with a plain one',
  ],
];

export interface YamlProblem {
  offset: number;
  message: string;
}

function describe({ code, message, pos }: YAMLError): YamlProblem {
  // The parser quotes the text that it stumbled on, which may be a password.
  const cause = message.replace(/: ["|>].*$| \S*![^ ]*.*$|(?<=escape sequence|\w+ character) .*$/s, '');
  return { offset: pos[0], message: `bad YAML: ${cause}${HINTS[code] ? `; ${HINTS[code]}` : ''}` };
}

/** The first slip from pasting in the text, if it has one. It may be harmless, so ask only when something is wrong. */
export function pastingSlip(text: string): YamlProblem | undefined {
  for (const [pattern, message] of PASTING_SLIPS) {
    const offset = text.search(pattern);
    if (offset >= 0) return { offset, message };
  }
  return undefined;
}

export function describeErrors(text: string, errors: YAMLError[]): YamlProblem[] {
  const slip = pastingSlip(text);
  if (slip) return [slip];
  const tab = errors.find(({ code }) => code === 'TAB_AS_INDENT');
  if (tab) return [describe(tab)];
  const firstOfLine = new Map<number, YAMLError>();
  for (const error of errors) {
    const line = text.lastIndexOf('\n', error.pos[0] - 1);
    if (firstOfLine.size < MAX_ERRORS && !firstOfLine.has(line)) firstOfLine.set(line, error);
  }
  return [...firstOfLine.values()].map(describe);
}
