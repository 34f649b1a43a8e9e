import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the helpers in lib import nothing else from src', () => {
  const importsOutside = (file) => /from '\.\.\/(?!\.\.)/.test(readFileSync(`src/lib/${file}`, 'utf8'));
  expect(readdirSync('src/lib').filter(importsOutside)).toEqual([]);
});
