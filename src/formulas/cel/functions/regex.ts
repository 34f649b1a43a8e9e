import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { messageOf } from '../../../lib/errors.ts';
import type { Overloads } from '../values.ts';

export interface Pattern {
  test(text: string): boolean;
  /** Why RE2 refused it, if it runs on JavaScript's engine instead. */
  re2Error?: string;
}

function compileInJavaScript(source: string, re2Error: string): Pattern {
  try {
    const pattern = new RegExp(source);
    return { test: (text) => pattern.test(text), re2Error };
  } catch {
    throw new Error(`${JSON.stringify(source)} is no regular expression (${re2Error})`);
  }
}

/** Compiles with RE2, or else with JavaScript's engine, which also takes lookarounds and backreferences. */
export function compilePattern(source: string): Pattern {
  try {
    const pattern = RE2JS.compile(source);
    // `pattern.test` would build a DFA of up to 8 MB for each pattern. A matcher does without.
    return { test: (text) => pattern.matcher(text).find() };
  } catch (error) {
    return compileInJavaScript(source, messageOf(error).replace('error parsing regexp: ', ''));
  }
}

// Bounded, because a pattern may be made from labels.
const patterns = new LRUCache<string, Pattern>({ max: 64, memoMethod: compilePattern });

function matches(text: string, source: string): boolean {
  return patterns.memo(source).test(text);
}

export const REGEX_FUNCTIONS: Overloads = {
  'string.matches(string): bool': matches,
  'matches(string, string): bool': matches,
};
