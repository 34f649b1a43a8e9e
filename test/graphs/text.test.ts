import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { missingFromPngFont } from '../../src/drawing/png/font.ts';
import { renderPng } from '../../src/drawing/png/render.ts';
import { withStandIns } from '../../src/drawing/png/stand-ins.ts';
import { fitText, svgDocument, textAt, textWidth } from '../../src/drawing/svg-text.ts';
import { anyText, textsOf } from '../support/xml.ts';

const WIDTH = 300;
const HEIGHT = 20;
const pictureOf = (text, x = 0, attributes = '') => svgDocument(WIDTH, HEIGHT, '', textAt(x, 14, text, attributes));

describe('fitText', () => {
  test('never gives text that is wider than its room', () => {
    const text = fc.string({
      unit: fc.constantFrom('a', ' ', 'س', 'ب', 'ا', '\u064e', 'क', '्', '東', '👍🏽'),
      size: 'medium',
    });
    fc.assert(
      fc.property(text, fc.integer({ min: 10, max: 200 }), (line, room) => {
        expect(textWidth(fitText(line, room))).toBeLessThanOrEqual(room);
      }),
    );
  });

  test('cuts between emoji, not inside one', () => {
    expect(fitText('👨‍👩‍👧🇩🇪👍🏽🔥', 45)).toBe('👨‍👩‍👧🇩🇪…');
  });

  test.each([
    [['k8s-worker-node-alpha.example.org', 'k8s-worker-node-bravo.example.org'], 90, /alpha/],
    [['/var/lib/docker/volumes/cloud_data', '/var/lib/docker/volumes/cloud_db'], 90, /^\/var.*…data$/],
    [['pod-of-a-long-name-1', 'pod-of-a-long-name-10'], 70, /…1$/],
    [['eu-west-cluster-node-1', 'eu-east-cluster-node-1', 'eu-west-cluster-node-2'], 80, /^eu-west.*…1$/],
    [['a long name that stands alone', 'another'], 70, /^a long na/],
  ])('keeps what tells the first of %j from the others', (texts, room, kept) => {
    expect(fitText(texts[0], room, 11, texts)).toMatch(kept);
  });

  test('cuts no two names to the same text', () => {
    const word = fc.constantFrom('worker', 'node', 'data', 'db', '1', '10', 'example');
    const name = fc.array(word, { minLength: 1, maxLength: 9 }).map((words) => `k8s-cluster-${words.join('-')}`);
    fc.assert(
      fc.property(fc.uniqueArray(name, { maxLength: 12 }), (names) => {
        const cut = names.map((one) => fitText(one, 120, 11, names));
        expect(new Set(cut).size).toBe(names.length);
        expect(cut.filter((one) => textWidth(one) > 120)).toEqual([]);
      }),
    );
  });

  test('keeps Arabic that fits once its letters are joined', () => {
    expect(fitText('وقت التشغيل', 75)).toBe('وقت التشغيل');
  });
});

describe('the PNG font', () => {
  /** The code points in a TrueType file's first character map, which is of format 4. */
  function codePointsOf(font) {
    const table = font.readUInt32BE(font.indexOf('cmap') + 8);
    const map = table + font.readUInt32BE(table + 8);
    const bytesPerColumn = font.readUInt16BE(map + 6);
    const codePoints = new Set();
    // The last segment only marks the end.
    for (let offset = 0; offset < bytesPerColumn - 2; offset += 2) {
      const first = font.readUInt16BE(map + 16 + bytesPerColumn + offset);
      const last = font.readUInt16BE(map + 14 + offset);
      for (let code = first; code <= last; code++) codePoints.add(code);
    }
    return codePoints;
  }

  test('is said to lack just the visible characters that its file lacks', () => {
    const file = createRequire(import.meta.url).resolve(
      '@expo-google-fonts/open-sans/400Regular/OpenSans_400Regular.ttf',
    );
    const inFile = codePointsOf(readFileSync(file));
    const visible = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(
      (character) => /[^\s\p{C}\p{DI}]/u.test(character) && character.normalize() === character,
    );
    const misjudged = visible.filter(
      (character) => inFile.has(character.charCodeAt(0)) !== (missingFromPngFont(character).length === 0),
    );
    expect(misjudged).toEqual([]);
  });

  test.each([
    ['Größe, Ελλάδα, Память, זמן 5 °C…', []],
    ['東京 東', ['東', '京']],
    ['وقت', ['و', 'ق', 'ت']],
    ['up 👨‍👩‍👧', ['👨‍👩‍👧']],
  ])('for %s lacks %j', (text, missing) => {
    expect(missingFromPngFont(text)).toEqual(missing);
  });
});

describe('stand-ins', () => {
  /** The columns of a PNG that have any ink. The picture has no background, and the encoder uses no filter. */
  async function inkedColumns(svg) {
    const png = await renderPng(svg);
    const chunks = [];
    for (let offset = 8; offset < png.length; offset += 12 + png.readUInt32BE(offset)) {
      const isData = png.toString('latin1', offset + 4, offset + 8) === 'IDAT';
      if (isData) chunks.push(png.subarray(offset + 8, offset + 8 + png.readUInt32BE(offset)));
    }
    const rows = inflateSync(Buffer.concat(chunks));
    const stride = rows.length / HEIGHT;
    const channels = (stride - 1) / WIDTH;
    const isInked = (x) =>
      Array.from({ length: HEIGHT }, (_, y) => rows[y * stride + (x + 1) * channels]).some((alpha) => alpha > 0);
    return Array.from({ length: WIDTH }, (_, x) => x).filter(isInked);
  }

  test('replace each missing character and nothing else', () => {
    expect(textsOf(withStandIns(pictureOf('<東京> & 👍🏽 é')))).toEqual(['<\ufffd\ufffd> & \ufffd é']);
  });

  test('leave any text well-formed and drawable', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        expect(textsOf(withStandIns(pictureOf(text))).flatMap(missingFromPngFont)).toEqual([]);
      }),
    );
  });

  describe.each(['東京', '🔥🔥', 'لا إله', 'استخدام الذاكرة 24h', 'שרת 🔥 ב', 'सर्वर'])('for %s', (text) => {
    test('are visible, and end within the width of the text', async () => {
      const columns = await inkedColumns(pictureOf(text));
      expect(columns.length).toBeGreaterThan(textWidth(text) / 2);
      expect(columns.at(-1)).toBeLessThanOrEqual(textWidth(text));
    });

    test('keep to their place when the text is anchored at its end', async () => {
      const columns = await inkedColumns(pictureOf(text, 200, 'text-anchor="end"'));
      expect(columns[0]).toBeGreaterThanOrEqual(199 - textWidth(text));
      expect(columns.at(-1)).toBeLessThanOrEqual(200);
    });
  });
});
