import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { fileNames, readSecretFile, writeAtomically } from '../../src/lib/files.ts';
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

describe('writeAtomically', () => {
  const scratchFile = () => join(scratchFolder(), 'file');

  test('keeps the permissions, and a link stays a link', () => {
    const file = scratchFile();
    writeFileSync(file, 'old', { mode: 0o600 });
    symlinkSync('file', `${file}.link`);
    writeAtomically(`${file}.link`, 'new');
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
    expect(lstatSync(`${file}.link`).isSymbolicLink()).toBe(true);
  });

  test('without overwrite, leaves a file as it is, and nothing beside it', () => {
    const file = scratchFile();
    writeAtomically(file, 'first', { overwrite: false });
    expect(() => writeAtomically(file, 'second', { overwrite: false })).toThrow('EEXIST');
    expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual(['first', ['file']]);
  });
});

test.each([
  ['UTF-8 with a byte order mark', Buffer.from('\ufeffsésame\r\n')],
  ['UTF-16', Buffer.from('\ufeffsésame\r\n', 'utf16le')],
  ['UTF-16 without a mark', Buffer.from('sésame', 'utf16le')],
  ['big-endian UTF-16', Buffer.from('\ufeffsésame\n', 'utf16le').swap16()],
])("a secret's file in %s is read as its text", (_, bytes) => {
  const file = join(scratchFolder(), 'secret');
  writeFileSync(file, bytes);
  expect(readSecretFile(file)).toBe('sésame');
});
