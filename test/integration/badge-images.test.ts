import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { sizeOf } from '../support/cards.ts';
import { diagnosticsOf } from '../support/config.ts';
import { readPng } from '../support/png.ts';
import { family } from '../support/promql.ts';
import { parseXml, said } from '../support/xml.ts';

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><script/><path fill="#f0f" d="M0 0h8v8H0z"/></svg>';
const folder = scratchFolder();

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

let app;
beforeAll(async () => {
  const badges = [
    { id: 'a', query: 'vector(1)', color: '#123456', style: 'flat-square' },
    { id: 'named.png', query: 'vector(2)' },
    { id: 'named', query: 'vector(3)' },
    { id: 'json', query: 'vector(1)', formats: ['shields'] },
    { id: 'node', query: family('node', ['atlas']), each: 'node', title: '集群 وقت' },
    { id: 'logo', query: 'vector(1)', title: 'Logo', icon: saved('logo.svg', LOGO) },
  ];
  app = await testApp({ badges, cards: [{ id: 'c', items: ['logo', 'logo'] }] }, (await startPrometheus()).url);
});

const bytesAt = async (path) => Buffer.from(await (await app.app.request(path)).arrayBuffer());

describe('a PNG badge', () => {
  test.each([
    ['/badges/a.png', '/badges/a'],
    ['/badges/a?format=png&style=for-the-badge', '/badges/a?style=for-the-badge'],
    ['/badges/node/atlas.png?label=x', '/badges/node/atlas?label=x'],
    ['/badges/node.png?member=atlas&label=x', '/badges/node/atlas?label=x'],
  ])('%s is as large as %s', async (path, svgPath) => {
    const { width, height } = sizeOf((await app.get(svgPath)).body);
    expect(readPng(await bytesAt(path)).size).toEqual([Math.ceil(width), height]);
  });

  test('has its colour and its letters, also in a script that the font lacks', async () => {
    const { size, colorAt } = readPng(await bytesAt('/badges/a.png'));
    expect(colorAt(size[0] - 2, 2)).toBe('123456ff');
    const other = readPng(await bytesAt('/badges/node/atlas.png'));
    expect(new Set(Array.from({ length: 30 }, (_, x) => other.colorAt(6 + x, 10))).size).toBeGreaterThan(5);
  });

  test('gives way to an entry that has the ending in its name, and obeys formats', async () => {
    expect(said((await app.get('/badges/named.png')).body)).toBe('named.png: 2');
    expect(said((await app.get('/badges/json.png')).body)).toBe('json: Forbidden');
  });

  test('is drawn for each of thirty requests at once', async () => {
    const answers = await Promise.all(Array.from({ length: 30 }, (_, n) => app.get(`/badges/a.png?label=${n}`)));
    expect(new Set(answers.map(({ headers }) => headers['content-type']))).toEqual(new Set(['image/png']));
  });
});

describe('an icon from a file', () => {
  test.each(['/badges/logo', '/cards/c'])('is in %s once, as an image', async (path) => {
    const elements = parseXml((await app.get(path)).body);
    const images = elements.filter(({ name }) => name === 'image' || name === 'script');
    expect(images.map(({ attributes }) => attributes.href)).toEqual([`data:image/svg+xml;base64,${btoa(LOGO)}`]);
  });

  test('is in the PNGs, and in the JSON for shields.io', async () => {
    expect(readPng(await bytesAt('/badges/logo.png')).colorAt(12, 10)).toBe('ff00ffff');
    expect(readPng(await bytesAt('/cards/c.png')).colorAt(39, 38)).toBe('ff00ffff');
    expect((await app.json('/logo')).logoSvg).toContain(btoa(LOGO));
  });

  const linesFor = (icon, options) =>
    diagnosticsOf({ badges: [{ id: 'a', query: 'up', icon }] }, { file: join(folder, 'c.yaml'), ...options });

  test('is found beside the config, and may be a PNG', async () => {
    saved('small.png', await bytesAt('/badges/a.png'));
    expect([...(await linesFor('./logo.svg')), ...(await linesFor('small.png'))]).toEqual([]);
  });

  test('is refused, with the cause, where it cannot be drawn', async () => {
    saved('secret.svg', 'password: hush');
    saved('bare.svg', '<svg viewBox="0 0 1 1"/>');
    saved('large.svg', LOGO.padEnd(40_000));
    saved('wide.png', await bytesAt(`/badges/a.png?label=${'m'.repeat(60)}`));
    const causes = {
      'secret.svg': 'neither an SVG nor a PNG',
      'bare.svg': 'add xmlns=',
      'large.svg': 'it has 40 KiB, and an icon may have 32',
      'wide.png': 'an icon may be 512 by 512',
      'https://example.org/logo.svg': 'save the image beside the config',
    };
    for (const [icon, cause] of Object.entries(causes)) {
      expect(await linesFor(icon)).toEqual([expect.stringMatching(new RegExp(`: error: .*${cause}`))]);
    }
  });

  test('that is missing stops a server, and is a warning for a check that runs elsewhere', async () => {
    expect(await linesFor('gone.svg')).toEqual([expect.stringMatching(/warning: .*there is no such file/)]);
    const served = await linesFor('gone.svg', { willConnect: true, prometheusUrl: 'http://127.0.0.1:9090' });
    expect(served).toEqual([expect.stringMatching(/error: .*there is no such file/)]);
  });
});
