import { expect, test } from 'vitest';
import { didYouMean } from '../../src/lib/suggest.ts';

test.each([
  ['Blgo', '; did you mean "Blog"?'],
  ['Cafe\u0301', '; "Caf\u00e9" looks the same, but its accents are encoded in another way, so copy it'],
  ['Photos', ''],
])('%s gets the advice %j', (word, advice) => {
  expect(didYouMean(word, new Set(['Blog', 'Caf\u00e9']).values())).toBe(advice);
});
