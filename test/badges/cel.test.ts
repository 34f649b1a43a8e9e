import { expect, test } from 'vitest';
import { compileExpression } from '../../src/badges/cel/compile.ts';
import { toLabels } from '../../src/prometheus/series.ts';

const evaluate = (source, result = 2.5) =>
  compileExpression(source).formula({ value: '', result, labels: toLabels([['v', 'a-b-c']]) });

test.each([
  ['string(result * 1e21)', '2500000000000000000000'],
  ['string(result == 2) + string(3 != result) + string(result < 3) + string(result in [1, 2])', 'falsetruetruefalse'],
  ['labels[?"none"].orValue("x") + labels[?"v"].orValue("x") + string("constructor" in labels)', 'xa-b-cfalse'],
  ['labels.v.replace("-", "$&") + labels.v.replace("-", "", 1)', 'a$&b$&cab-c'],
  ['labels.v.split("-").join("+").upperAscii().substring(1) + string(labels.v.indexOf("b"))', '+B+C2'],
  ['"%.2f of %d, %s".format([result, 4, "x"])', '2.50 of 4, x'],
  [
    '[math.round(result), math.floor(result), math.ceil(result), math.trunc(-result), math.abs(-result), math.sign(result), math.sqrt(4)].map(x, string(x)).join(" ")',
    '3 2 3 -2 2.5 1 2',
  ],
  ['string(math.least(result, 1, 7)) + string(math.greatest([result, 1.0]))', '12.5'],
  ['string(math.isNaN(result)) + string(math.isInf(result / 0.0)) + string(math.isFinite(result))', 'falsetruetrue'],
  ['humanBytes(2048) + toUpper(labels.v) + humanizeCommas(int(result * 1000.0))', '2.0KBA-B-C2,500'],
  ['colorScale(result, [1, 3], ["a", "b", "c"])', 'b'],
])('%s', (source, text) => {
  expect(evaluate(source)).toBe(text);
});

test.each([
  ['result', 'wrap it in string(…)'],
  ['string(reslut)', 'did you mean "result"?'],
  ['humanise(result)', 'did you mean "humanize"?'],
  ['string(result * 100)', 'write whole numbers as 100.0'],
  ['result + "%"', 'string(…)'],
])('%s is refused at load', (source, message) => {
  expect(() => compileExpression(source)).toThrow(message);
});
