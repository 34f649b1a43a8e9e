import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNumber } from '../../src/lib/numbers.ts';
import { SampleSplitter } from '../../src/prometheus/sample-splitter.ts';

function split(text, chunkBytes) {
  const series = [];
  const splitter = new SampleSplitter(({ metric }, times, values) => {
    series.push({ metric, times: [...times], values: [...values] });
  });
  const bytes = Buffer.from(text);
  for (let from = 0; from < bytes.length; from += chunkBytes) splitter.write(bytes.subarray(from, from + chunkBytes));
  return { envelope: splitter.end(), series };
}

const awkward = fc.constantFrom('values', '"values":[', 'a"values', ']]', '\\', 'é', 'job');
const sample = fc.tuple(
  fc.integer({ min: 1e12, max: 2e12 }).map((milliseconds) => milliseconds / 1000),
  fc.constantFrom('0', '1', '0.125', '120', '-1', 'NaN', '+Inf', '1e-07', '1767225600'),
);
const series = fc.record({ metric: fc.dictionary(awkward, awkward), values: fc.array(sample, { maxLength: 600 }) });

test('gives what JSON.parse does, wherever the chunks end and however the reply is indented', () => {
  fc.assert(
    fc.property(fc.array(series), fc.integer({ min: 1, max: 200 }), fc.nat(2), (result, chunkBytes, indent) => {
      const reply = { status: 'success', data: { resultType: 'matrix', result }, warnings: ['values'] };
      expect(split(JSON.stringify(reply, null, indent), chunkBytes)).toEqual({
        envelope: { ...reply, data: { resultType: 'matrix', result: [] } },
        series: result.map(({ metric, values }) => ({
          metric,
          times: values.map(([time]) => Math.floor(time)),
          values: values.map(([, text]) => parseNumber(text)),
        })),
      });
    }),
    { seed: 1 },
  );
});

test.each(['[[1,"1"]', '[[1,1]]}]}}', '[["x","1"]]}]}}', '[[]]}]}}'])('refuses the samples %s', (values) => {
  expect(() => split(`{"data":{"result":[{"metric":{},"values":${values}`, 7)).toThrow(SyntaxError);
});
