import { createContext, Script } from 'node:vm';
import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { messageOf } from '../../../lib/errors.ts';
import { FORMULA } from '../../../limits.ts';
import { countCharacters, countSteps, LimitError } from '../../limits.ts';
import type { Overloads } from '../values.ts';

/** RE2 compiles a pattern to about one instruction for each character, once its repeats are written out. */
const MAX_PATTERN_SIZE = 10_000;
/** The longest that JavaScript's engine may run in one formula, since its steps cannot be counted. */
const MAX_BACKTRACKING_MS = 250;
/** Starting the timer that guards JavaScript's engine takes about as long as this many steps. */
const STEPS_PER_TIMER = 50;

/** Quoted text, an escape with braces, any other escape, a class, a counted repeat, or one character. */
const PATTERN_TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pPx]\{\w*\}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]?|\{(\d+)(?:,(\d*))?\}|./gs;

export interface Pattern {
  test(text: string): boolean;
  size: number;
  /** Why RE2 refused it, if it runs on JavaScript's engine instead. */
  re2Error?: string;
}

/** The length of a pattern with its counted repeats written out: 6 for `(ab){3}`. */
function expandedSize(source: string): number {
  const sizesBeforeOpenGroups: number[] = [];
  let size = 0;
  let lastItemSize = 0;
  for (const [token, least, most] of source.matchAll(PATTERN_TOKEN)) {
    if (token === '(') {
      sizesBeforeOpenGroups.push(size);
    } else if (token === ')') {
      lastItemSize = size - (sizesBeforeOpenGroups.pop() ?? 0);
    } else if (least !== undefined) {
      size += lastItemSize * Math.max(0, Number(most || least) - 1);
    } else {
      lastItemSize = token.startsWith('\\Q') ? token.length : 1;
      size += lastItemSize;
    }
  }
  return size;
}

const testScript = new Script('pattern.test(text)');
let testContext: object | undefined;

/** Only a script that `vm` runs can be stopped in the middle of a match. */
function testWithTimeout(pattern: RegExp, text: string): boolean {
  countSteps(STEPS_PER_TIMER);
  testContext ??= createContext();
  const startedAt = performance.now();
  let isMatch: boolean;
  try {
    isMatch = testScript.runInContext(Object.assign(testContext, { pattern, text }), { timeout: MAX_BACKTRACKING_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new LimitError(`a pattern that is not RE2 ran for more than ${MAX_BACKTRACKING_MS} ms`);
  }
  countSteps(((performance.now() - startedAt) / MAX_BACKTRACKING_MS) * FORMULA.steps);
  return isMatch;
}

function compileInJavaScript(source: string, re2Error: string): RegExp {
  try {
    return new RegExp(source);
  } catch {
    throw new Error(`${JSON.stringify(source)} is no regular expression (${re2Error})`);
  }
}

/** Compiles with RE2, or else with JavaScript's engine, which also takes lookarounds and backreferences. */
export function compilePattern(source: string): Pattern {
  const size = Math.max(1, source.length, expandedSize(source));
  if (!(size <= MAX_PATTERN_SIZE)) {
    throw new LimitError(`a pattern may have ${MAX_PATTERN_SIZE} characters at most, with its repeats written out`);
  }
  try {
    const pattern = RE2JS.compile(source);
    // `pattern.test` would build a DFA of up to 8 MB for each pattern. A matcher does without.
    return { size, test: (text) => pattern.matcher(text).find() };
  } catch (error) {
    const re2Error = messageOf(error).replace('error parsing regexp: ', '');
    const pattern = compileInJavaScript(source, re2Error);
    return { size, test: (text) => testWithTimeout(pattern, text), re2Error };
  }
}

// The cache is bounded, because a pattern may be made from labels.
const patterns = new LRUCache<string, Pattern>({
  max: 64,
  maxSize: 2 * MAX_PATTERN_SIZE,
  sizeCalculation: ({ size }) => size,
  memoMethod: compilePattern,
});

function matches(text: string, source: string): boolean {
  const { size, test } = patterns.memo(source);
  // Compiling is counted even for a pattern that was cached, so that a formula's outcome does not depend on the cache.
  countSteps(size / 4);
  // At worst, RE2 tries each instruction at each character.
  countCharacters((size * text.length) / 4);
  return test(text);
}

export const REGEX_FUNCTIONS: Overloads = {
  'string.matches(string): bool': matches,
  'matches(string, string): bool': matches,
};
