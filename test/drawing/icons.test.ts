import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { IconPack, packIcons } from '../../src/drawing/icon-pack.ts';
import { findIcon, iconNames } from '../../src/drawing/icons.ts';
import { diagnosticsOf } from '../support/config.ts';

function open(bytes) {
  const file = join(scratchFolder(), 'icons.pack');
  writeFileSync(file, bytes);
  return new IconPack(file);
}

test.each([
  ['si', 'node_modules/simple-icons/icons'],
  ['mdi', 'node_modules/@mdi/svg/svg'],
])('every %s icon is found, with the path in its own file', (set, folder) => {
  const files = readdirSync(folder);
  const wrong = files.filter((file) => {
    const icon = findIcon(`${set}:${file.replace('.svg', '')}`);
    return !readFileSync(join(folder, file), 'utf8').includes(`<path d="${icon?.path}"`);
  });
  expect(wrong).toEqual([]);
  expect(iconNames().filter((name) => name.startsWith(`${set}:`))).toHaveLength(files.length);
});

test.each([
  '',
  'github',
  'si:',
  'si:githu',
  'si:github ',
  'SI:github',
  'mdi:../svg/home',
  'zzz',
  'mdi:home'.repeat(99),
])('%j is no icon', (reference) => {
  expect(findIcon(reference)).toBeUndefined();
});

test.each([
  ['server', 'did you mean "mdi:server"?'],
  ['si:server', 'did you mean "mdi:server"?'],
  ['mdi-server', 'did you mean "mdi:server"?'],
  ['GitHub', 'did you mean "si:github" or "mdi:github"?'],
  ['harddisc', 'did you mean "mdi:harddisk"?'],
  ['nothing-like-any-icon', 'write si:SLUG or mdi:NAME'],
])('icon: %s is refused with "%s"', async (icon, hint) => {
  expect(await diagnosticsOf({ badges: [{ id: 'a', query: 'up', icon }] })).toEqual([expect.stringContaining(hint)]);
});

test('a pack gives back what went into it, and nothing else', () => {
  const name = fc.stringMatching(/^[a-c:-]{1,4}$/);
  fc.assert(
    fc.property(fc.array(fc.tuple(name, fc.string())), name, (entries, other) => {
      const icons = new Map(entries);
      const pack = open(packIcons(icons));
      for (const wanted of [...icons.keys(), other]) expect(pack.find(wanted)).toBe(icons.get(wanted));
    }),
    { numRuns: 50 },
  );
});

test('a name that does not fit the index stops the build', () => {
  expect(() => packIcons(new Map([['a'.repeat(65), 'M0 0']]))).toThrow(/over 64 characters/);
});

test('a pack that is cut short says so', () => {
  const bytes = packIcons(new Map([['a', 'M0 0']]));
  expect(() => open(bytes.subarray(0, -1)).find('a')).toThrow(/is cut short/);
});
