import { sum } from '../../../lib/numbers.ts';
import { checkSize, countCharacters } from '../../limits.ts';
import type { Overloads, Value } from '../values.ts';
import { decodeUtf8 } from './conversions.ts';
import { format } from './format.ts';

const QUOTE_ESCAPES: Record<string, string> = {
  '\x07': '\\a',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\v': '\\v',
  '\\': '\\\\',
  '"': '\\"',
};

/** CEL counts code points, where JavaScript counts UTF-16 units. */
function sizeOf(text: string): bigint {
  return BigInt(Array.from(text).length);
}

/** The UTF-16 offset of a code point's index, which may be the end of the text. */
function toOffset(text: string, index: bigint): number {
  const characters = Array.from(text);
  if (index < 0 || index > characters.length) throw new Error(`index ${index} is outside the text`);
  return characters.slice(0, Number(index)).join('').length;
}

function toIndex(text: string, offset: number): bigint {
  return offset < 0 ? -1n : sizeOf(text.slice(0, offset));
}

/** At worst, a search compares most of `part` at each position of `text`. Comparing is far quicker than other work on text. */
function countSearch(text: string, part: string): void {
  countCharacters((text.length * part.length) / 64);
}

function contains(text: string, part: string): boolean {
  countSearch(text, part);
  return text.includes(part);
}

function indexOf(text: string, part: string, from = 0n): bigint {
  countSearch(text, part);
  return toIndex(text, text.indexOf(part, toOffset(text, from)));
}

function lastIndexOf(text: string, part: string, from = sizeOf(text)): bigint {
  countSearch(text, part);
  return toIndex(text, text.lastIndexOf(part, toOffset(text, from)));
}

function substring(text: string, start: bigint, end = sizeOf(text)): string {
  const part = text.slice(toOffset(text, start), toOffset(text, end));
  if (end < start) throw new Error(`the substring ends at ${end}, before its start at ${start}`);
  return part;
}

function charAt(text: string, index: bigint): string {
  const [character = ''] = text.slice(toOffset(text, index));
  return character;
}

/** With a limit, the last part holds all the rest. */
function split(text: string, separator: string, limit = -1n): string[] {
  if (limit === 0n) return [];
  countSearch(text, separator);
  const parts = separator === '' ? Array.from(text) : text.split(separator);
  if (limit < 0 || parts.length <= limit) return parts;
  const rest = parts.splice(Number(limit) - 1);
  return [...parts, rest.join(separator)];
}

/** Empty text is found at both ends and between any two characters. */
function replace(text: string, old: string, replacement: string, limit = -1n): string {
  countSearch(text, old);
  const [first = '', ...rest] = old === '' ? ['', ...text, ''] : text.split(old);
  const count = limit < 0 ? rest.length : Math.min(rest.length, Number(limit));
  checkSize(text.length + count * (replacement.length - old.length));
  return first + rest.map((part, index) => (index < count ? replacement : old) + part).join('');
}

function join(items: Value[], separator = ''): string {
  if (!items.every((item) => typeof item === 'string')) throw new Error('join takes a list of strings');
  checkSize(sum(items.map(({ length }) => length)) + (items.length - 1) * separator.length);
  return items.join(separator);
}

/** Unicode's white space has U+0085 and lacks U+FEFF, unlike JavaScript's. */
function trim(text: string): string {
  const characters = Array.from(text);
  const isVisible = (character: string): boolean => !/\p{White_Space}/u.test(character);
  return characters.slice(characters.findIndex(isVisible), characters.findLastIndex(isVisible) + 1).join('');
}

function byteAt(bytes: Uint8Array, index: bigint): bigint {
  const byte = bytes[Number(index)];
  if (byte === undefined) throw new Error(`index ${index} is outside the bytes`);
  return BigInt(byte);
}

function parseJson(bytes: Uint8Array): Value {
  return JSON.parse(decodeUtf8(bytes), (_, value) =>
    typeof value === 'object' && value !== null && !Array.isArray(value) ? new Map(Object.entries(value)) : value,
  );
}

export const STRING_FUNCTIONS: Overloads = {
  'size(string): int': sizeOf,
  'string.size(): int': sizeOf,
  'string.contains(string): bool': contains,
  'string.startsWith(string): bool': (text: string, part: string) => text.startsWith(part),
  'string.endsWith(string): bool': (text: string, part: string) => text.endsWith(part),
  'string.charAt(int): string': charAt,
  'string.indexOf(string): int': indexOf,
  'string.indexOf(string, int): int': indexOf,
  'string.lastIndexOf(string): int': lastIndexOf,
  'string.lastIndexOf(string, int): int': lastIndexOf,
  'string.substring(int): string': substring,
  'string.substring(int, int): string': substring,
  'string.split(string): list<string>': split,
  'string.split(string, int): list<string>': split,
  'string.replace(string, string): string': replace,
  'string.replace(string, string, int): string': replace,
  'string.lowerAscii(): string': (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
  'string.upperAscii(): string': (text: string) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
  'string.trim(): string': trim,
  'string.reverse(): string': (text: string) => Array.from(text).reverse().join(''),
  'string.format(list): string': format,
  'list<string>.join(): string': join,
  'list<string>.join(string): string': join,
  'Strings.quote(string): string': (text: string) =>
    `"${Array.from(text, (character) => QUOTE_ESCAPES[character] ?? character).join('')}"`,

  // These are cel-js's additions to CEL.
  'bytes.string(): string': decodeUtf8,
  'bytes.hex(): string': (bytes: Uint8Array) => Buffer.from(bytes).toString('hex'),
  'bytes.base64(): string': (bytes: Uint8Array) => Buffer.from(bytes).toString('base64'),
  'bytes.at(int): int': byteAt,
  'bytes.json(): map': parseJson,
};
