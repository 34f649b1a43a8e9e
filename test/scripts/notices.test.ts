import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { thirdPartyNotices } from '../../scripts/build/notices.ts';
import { readJson, shippedPackages } from '../../scripts/build/packages.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';

const notices = readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');
const sbom = readJson('dist/sbom.cdx.json');
const bundledFolders = readdirSync('dist')
  .filter((file) => file.endsWith('.map'))
  .flatMap((file) => readJson(join('dist', file)).sources)
  .flatMap((source) => /node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(source)?.[0] ?? []);
const bundled = bundledFolders.map((folder) => folder.split('node_modules/').at(-1));

function packagesOf(manifest) {
  const folder = join(scratchFolder(), 'node_modules/outer/node_modules/@scope/inner');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: '@scope/inner', version: '1.0.0', ...manifest }));
  return shippedPackages({ outputs: { 'main.js': { inputs: { [join(folder, 'lib/index.js')]: {} } } } }, []);
}

test('every package in the source maps, and every dependency, has a notice and is in the SBOM', () => {
  const inSbom = sbom.components.map(({ name }) => name);
  const expected = [...bundled, ...Object.keys(readJson('package.json').dependencies)];
  expect(bundled).toContain('hono');
  expect(expected.filter((name) => !notices.includes(`=\n${name} `) || !inSbom.includes(name))).toEqual([]);
});

test('no code in the bundle comes from a development dependency, which an audit would leave out', () => {
  const { packages } = readJson('package-lock.json');
  expect(bundledFolders.filter((folder) => packages[folder].dev)).toEqual([]);
});

test('the SBOM gives each package once, with its version, package URL and licence', () => {
  const { version } = readJson('node_modules/@hono/node-server/package.json');
  expect(sbom.components.filter(({ name }) => name === '@hono/node-server')).toMatchObject([
    { version, purl: `pkg:npm/%40hono/node-server@${version}`, licenses: [{ expression: 'MIT' }] },
  ]);
  expect(sbom.metadata.component).toMatchObject({ name: 'promshield', version: readJson('package.json').version });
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
  const text = thirdPartyNotices(packagesOf({ license: 'ISC', author: { name: 'the inner authors' } }));
  expect(text).toMatch(/@scope\/inner 1\.0\.0 \(ISC\).*By the inner authors/s);
});

test('a package without any licence stops the build', () => {
  expect(() => thirdPartyNotices(packagesOf({}))).toThrow('@scope/inner has no licence');
});
