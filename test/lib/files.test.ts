import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileNames } from '../../src/lib/files.ts';
import { anyText } from '../support/xml.ts';

test('ordinary names stay as they are', () => {
  const names = ['node-1', 'Küche', 'a.example.org', 'cpu_usage'];
  expect([...fileNames(names).values()]).toEqual(names);
});

test('any names give file names that are safe and distinct on every file system', () => {
  const name = fc.oneof(
    anyText,
    fc.string({ unit: fc.constantFrom(...'aA./\\_~é') }),
    fc.constantFrom('..', 'CON', 'a.svg', '字'.repeat(300)),
  );
  fc.assert(
    fc.property(fc.uniqueArray(name.filter(Boolean)), (names) => {
      const files = [...fileNames(names).values()];
      expect(
        files.filter((file) => /^\.|^con$|[/\\:\p{Cc}]|\.(svg|json)$/iu.test(file) || Buffer.byteLength(file) > 240),
      ).toEqual([]);
      expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length);
    }),
  );
});
