import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MARK_LINES } from '../../src/graphs/options.ts';
import { renderGraph } from '../../src/graphs/render/graph.ts';
import { parseXml, textsOf } from '../support/xml.ts';

function draw(values, options) {
  const times = Uint32Array.from(values, (_, index) => 60 * index);
  const series = [{ labels: {}, times, values: Float64Array.from(values) }];
  const result = { start: 0, end: times.at(-1), step: 60, series };
  return renderGraph('Load', result, { width: 600, height: 200, theme: 'light', markLines: MARK_LINES, ...options });
}

test('every caption stands to the right of the data', () => {
  const values = fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 2, maxLength: 30 });
  fc.assert(
    fc.property(values, fc.integer({ min: 500, max: 2048 }), (data, width) => {
      const svg = draw(data, { width });
      const line = /<g class="stroke-0"[^>]*><path d="([^"]+)"/.exec(svg)[1];
      const lineEnd = Math.max(...[...line.matchAll(/([\d.]+),/g)].map(([, x]) => Number(x)));
      const captions = parseXml(svg).filter(({ text }) => /^(average|min|max|median) /.test(text));
      expect(captions).toHaveLength(4);
      for (const { attributes } of captions) expect(Number(attributes.x)).toBeGreaterThan(lineEnd);
    }),
  );
});

test('a narrow graph keeps the number, and drops the name', () => {
  expect(textsOf(draw([1, 2], { width: 200, markLines: ['average'] }))).toContain('1.5');
});
