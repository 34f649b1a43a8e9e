import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReplySplitter } from '../../src/prometheus/splitter.ts';

test('series come out whole, whatever their labels hold and wherever the chunks end', () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\{}[],é😀a') });
  const series = fc.array(
    fc.record({ metric: fc.dictionary(text, text), values: fc.constant([[1, '2']]) }, { noNullPrototype: true }),
  );
  fc.assert(
    fc.property(series, fc.integer({ min: 1, max: 40 }), (result, chunkSize) => {
      const reply = (items) => ({ data: { result: items, stats: { timings: { total: 1 } } }, warnings: ['{['] });
      const bytes = Buffer.from(JSON.stringify(reply(result)));
      const found = [];
      const splitter = new ReplySplitter((one) => found.push(one));
      for (let from = 0; from < bytes.length; from += chunkSize) splitter.write(bytes.subarray(from, from + chunkSize));
      expect(found).toEqual(result);
      expect(splitter.end()).toEqual(reply([]));
    }),
  );
});

test('nothing is held for the series that have been handed over', () => {
  const splitter = new ReplySplitter(() => {});
  splitter.write(Buffer.from('{"data":{"result":[{}'));
  const held = splitter.heldBytes;
  splitter.write(Buffer.from(', {}'.repeat(1000)));
  expect([splitter.seriesCount, splitter.heldBytes]).toEqual([1001, held]);
});

test.each(['{},1,{}', '{}{}'])('refuses %s as a list of series', (list) => {
  expect(() => new ReplySplitter(() => {}).write(Buffer.from(`{"data":{"result":[${list}]}}`))).toThrow(SyntaxError);
});
