import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { thirdPartyNotices } from '../../scripts/build/notices.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';

const notices = readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');

function bundleOf(manifest) {
  const folder = join(scratchFolder(), 'node_modules/outer/node_modules/@scope/inner');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: '@scope/inner', version: '1.0.0', ...manifest }));
  return { outputs: { 'main.js': { inputs: { [join(folder, 'lib/index.js')]: {} } } } };
}

test('every package in the source maps, and every installed one, has a notice', () => {
  const sources = readdirSync('dist')
    .filter((file) => file.endsWith('.map'))
    .flatMap((file) => JSON.parse(readFileSync(join('dist', file), 'utf8')).sources);
  const bundled = sources.flatMap((source) => /^.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? []);
  const installed = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);
  expect(bundled).toContain('hono');
  expect([...bundled, ...installed].filter((name) => !notices.includes(`=\n${name} `))).toEqual([]);
});

test.each([
  ['the font', /SIL OPEN FONT LICENSE Version 1\.1/i],
  ['Material Design Icons', /Pictogrammers Free License/],
  ['the Apache licence that those refer to', /Apache License\s+Version 2\.0, January 2004/],
  ['Simple Icons', /CC0 1\.0 Universal/],
  ['single brand icons', /^si:\w+: CC-BY-SA-4\.0, from https:/m],
  ['the text widths', /^anafanafo /m],
])('the notices have the terms of %s', (_, terms) => {
  expect(notices).toMatch(terms);
});

test('a package without a licence file is named with its licence and author', () => {
  const text = thirdPartyNotices(bundleOf({ license: 'ISC', author: { name: 'the inner authors' } }), []);
  expect(text).toMatch(/@scope\/inner 1\.0\.0 \(ISC\).*By the inner authors/s);
});

test('a package without any licence stops the build', () => {
  expect(() => thirdPartyNotices(bundleOf({}), [])).toThrow('@scope/inner has no licence');
});
