import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { compileExpression } from '../../src/formulas/cel/compile.ts';
import { toLabels } from '../../src/prometheus/series.ts';

const LABELS = { v: 'a-b-c', code: '200', face: 'a😀b😀', pattern: '(?i)^A-', lookahead: 'a(?=-)', empty: '' };

async function evaluate(source, labels = LABELS) {
  const { formula } = await compileExpression(source);
  return formula({ value: '', result: 2.5, labels: toLabels(Object.entries(labels)) });
}

/** Each row is an expression and what `string(…)` makes of it, with `result` at 2.5. */
const ANSWERS = {
  numbers: [
    ['result * 1e21', '2500000000000000000000'],
    ['-0.0 * result', '0'],
    ['result == 2', 'false'],
    ['3 != result', 'true'],
    ['result < 3', 'true'],
    ['result * 2.0 in [1, 5]', 'true'],
    ['result in [1, 2]', 'false'],
    ['math.greatest(result, 7.0) in [1, 7]', 'true'],
    ['dyn(4u) in [3.0, 4.0]', 'true'],
    ['[1, 2u] == [1.0, 2]', 'true'],
    ['dyn([1]) == dyn(["1"])', 'false'],
    ['0.0 / 0.0 >= 1.0', 'false'],
    ['-7 / 2', '-3'],
    ['-7 % 2', '-1'],
    ['7u - 2u', '5'],
    ['-9223372036854775808', '-9223372036854775808'],
  ],
  'the ends of a list, and lists of optionals': [
    ['labels.v.split("-").first().value() + labels.v.split("-").last().orValue("")', 'ac'],
    ['[result].filter(x, x > 9.0).first().orValue(1.0) + 1.0', '2'],
    ['[].last().hasValue()', 'false'],
    ['[null].first().hasValue()', 'true'],
    ['optional.unwrap([labels.?code, labels.?absent, labels.?v]).join("/")', '200/a-b-c'],
    ['optional.unwrap([optional.of(1), optional.none()])[0] + 1', '2'],
    ['optional.unwrap([]).size()', '0'],
    ['[labels.?absent, labels.?code].unwrapOpt().first().value()', '200'],
  ],
  conversions: [
    ['int(-result)', '-2'],
    ['int("+12")', '12'],
    ['int(12u)', '12'],
    ['uint(result)', '2'],
    ['double("-inf")', '-Inf'],
    ['double("1e3")', '1000'],
    ['bool("T")', 'true'],
    ['size(b"é")', '2'],
    ['b"é\\x21"', 'é!'],
    ['b"a" + b"b" < b"b"', 'true'],
    ['bytes(\'{"a": {"b": [7]}}\').json().a.b[0]', '7'],
    ['b"hi".hex() + b"hi".base64()', '6869aGk='],
    ['type(result) == double', 'true'],
    ['type(duration("1s")) == google.protobuf.Duration', 'true'],
  ],
  math: [
    ['math.round(result)', '3'],
    ['math.round(-result)', '-3'],
    ['math.floor(result)', '2'],
    ['math.ceil(result)', '3'],
    ['math.trunc(-result)', '-2'],
    ['math.abs(-result)', '2.5'],
    ['math.abs(-3)', '3'],
    ['math.sign(-3)', '-1'],
    ['math.sqrt(4)', '2'],
    ['math.least(result, 1, 7)', '1'],
    ['math.greatest([result, 1.0])', '2.5'],
    ['math.greatest(9007199254740993, 9007199254740992)', '9007199254740993'],
    ['math.least(1.0, 0.0 / 0.0, 2.0)', 'NaN'],
    ['math.isNaN(result)', 'false'],
    ['math.isInf(result / 0.0)', 'true'],
    ['math.isFinite(result)', 'true'],
    ['math.bitAnd(int(result), 6)', '2'],
    ['math.bitNot(5u)', '18446744073709551610'],
    ['math.bitShiftRight(-2, 1)', '9223372036854775807'],
    ['math.bitShiftLeft(3, 99)', '0'],
  ],
  text: [
    ['labels.v.replace("-", "$&")', 'a$&b$&c'],
    ['labels.v.replace("-", "", 1)', 'ab-c'],
    ['labels.face.replace("", ".")', '.a.😀.b.😀.'],
    ['labels.v.split("-", 2).join("+")', 'a+b-c'],
    ['labels.face.split("").join(" ")', 'a 😀 b 😀'],
    ['size(labels.face)', '4'],
    ['labels.face.indexOf("b")', '2'],
    ['labels.face.indexOf("😀", 2)', '3'],
    ['labels.face.lastIndexOf("😀")', '3'],
    ['labels.face.lastIndexOf("😀", 2)', '1'],
    ['labels.face.substring(1, 3)', '😀b'],
    ['labels.face.charAt(1)', '😀'],
    ['labels.face.reverse()', '😀b😀a'],
    ['"\\uff5e" < "😀"', 'true'],
    ['"Straße É".upperAscii()', 'STRAßE É'],
    ['"ÉCOLE".lowerAscii()', 'École'],
    ['"\\u0085 a b\\ufeff\\n".trim()', 'a b\ufeff'],
    ['"  ".trim()', ''],
    ['strings.quote("a\\t\\"é\\"")', '"a\\t\\"é\\""'],
  ],
  format: [
    ['"%.2f of %d, %s".format([result, 4, "x"])', '2.50 of 4, x'],
    ['"%s".format([[1, "a", [null, 2u]]])', '[1, a, [null, 2]]'],
    ['"%s".format([{"b": b"x", "a": duration("90s")}])', '{a: 90s, b: x}'],
    ['"%s".format([timestamp(0)])', '1970-01-01T00:00:00Z'],
    ['"%s".format([type(1)])', 'int'],
    ['"%d".format([9007199254740993])', '9007199254740993'],
    ['"%.0f".format([result])', '2'],
    ['"%.0e".format([result])', '2e+00'],
    ['"%.1f".format([result / 0.0])', 'Infinity'],
    ['"%x %X %o %b %b".format([-255, "é", 8u, 5, false])', '-ff C3A9 10 101 0'],
    ['"%06.1f|%-3s|".format([labels.code, "😀"])', '0200.0|😀  |'],
  ],
  'regular expressions': [
    ['"OK".matches("(?i)^ok$")', 'true'],
    ['"v7".matches("^v[[:digit:]]\\\\z")', 'true'],
    ['"é".matches(r"^\\pL$")', 'true'],
    ['"ab".matches("(?P<first>a)b")', 'true'],
    ['"😀".matches("^.$")', 'true'],
    ['matches(labels.v, "b-d")', 'false'],
    ['labels.v.matches(labels.pattern)', 'true'],
    ['labels.v.matches(labels.lookahead)', 'true'],
    // A backtracking engine would take years over this one.
    [`"${'a'.repeat(80)}!".matches("^(a+)+$")`, 'false'],
  ],
  'lists, maps and optionals': [
    ['labels[?"none"].orValue("x")', 'x'],
    ['labels.?v.orValue("x")', 'a-b-c'],
    ['labels.?none.or(labels.?code).value()', '200'],
    ['labels.?v.optMap(v, v.size()).orValue(0)', '5'],
    ['labels.?empty.optFlatMap(v, optional.ofNonZeroValue(v)).orValue("none")', 'none'],
    ['labels.?none == optional.none()', 'true'],
    ['[1][?1].hasValue()', 'false'],
    ['has(labels.v) && !has(labels.none)', 'true'],
    ['"constructor" in labels', 'false'],
    ['{"constructor": "kept"}.constructor', 'kept'],
    ['{2: "two"}[result - 0.5]', 'two'],
    ['{200: "ok"}[labels.code]', 'ok'],
    ['dyn("1") in {1: "a"}', 'false'],
    ['{10: "a", 9: "b"}.map(key, string(key + 1)).join(" ")', '11 10'],
    ['[1, 2, 3].map(n, n > 1, string(n * 2)).join()', '46'],
    ['[1, 2, 3].filter(n, n != 2) + [4] == [1, 3, 4]', 'true'],
    ['[1, 2].exists_one(n, n > 0)', 'false'],
    ['[0, 1].exists(n, 1 / n == 1)', 'true'],
    ['[0, 1].all(n, 1 / n == 5)', 'false'],
    ['labels.none == "" || true', 'true'],
    ['cel.bind(half, result / 2.0, half + half)', '2.5'],
  ],
  time: [
    ['timestamp(1700000000)', '2023-11-14T22:13:20Z'],
    ['timestamp("2024-03-01T00:30:00.000000250+01:00")', '2024-02-29T23:30:00.00000025Z'],
    ['timestamp("Fri, 01 Mar 2024 10:00:00 GMT")', '2024-03-01T10:00:00Z'],
    ['int(timestamp("1969-12-31T23:59:59.5Z"))', '-1'],
    ['timestamp(0) - duration("1ns")', '1969-12-31T23:59:59.999999999Z'],
    ['timestamp(0) - timestamp(90)', '-90s'],
    ['duration("-1.5s")', '-1.5s'],
    ['duration("0.25s") - duration("1s")', '-0.75s'],
    ['duration("-0.5s") + duration("1s") == duration("500ms")', 'true'],
    ['duration("1h30m").getMinutes()', '90'],
    ['timestamp("2024-07-01T12:00:00Z").getHours("Europe/Berlin")', '14'],
    ['timestamp("2024-01-01T12:00:00Z").getMinutes("Asia/Kathmandu")', '45'],
    ['timestamp("2024-01-01T01:00:00Z").getDayOfYear("-03:30")', '364'],
    ['timestamp("2024-12-31T01:00:00Z").getDayOfYear()', '365'],
  ],
  formatters: [
    ['humanBytes(2048)', '2.0KB'],
    ['toUpper(labels.v)', 'A-B-C'],
    ['toUpper(labels.?v) + toUpper(labels.?none)', 'A-B-C'],
    ['humanizeCommas(2500u)', '2,500'],
    ['humanizeDuration(timestamp(5400) - timestamp(0))', '1h30m'],
    ['colorScale(result, [1, 3u], ["a", "b", "c"])', 'b'],
  ],
};

describe.each(Object.entries(ANSWERS))('%s', (_, rows) => {
  test.each(rows)('%s is %s', async (source, text) => {
    expect(await evaluate(`string(${source})`)).toBe(text);
  });
});

test.each([
  ['labels.none', 'No such key: none'],
  ['labels.none == "" || false', 'No such key: none'],
  ['[1, 2][dyn(0.5)]', 'No such key: 0.5'],
  ['int(labels.empty)', '"" cannot be an int'],
  ['int("0b11")', 'cannot be an int'],
  ['double("0x10")', 'cannot be a double'],
  ['int(result * 1e19)', 'out of range'],
  ['9223372036854775807 + int(result)', 'out of range'],
  ['math.abs(-9223372036854775808)', 'out of range'],
  ['1u - 2u', 'out of range'],
  ['1 / 0', 'Division by zero'],
  ['b"\\xff"', 'not UTF-8'],
  ['labels.face.substring(5)', 'outside the text'],
  ['labels.face.substring(2, 1)', 'before its start'],
  ['timestamp("2023-02-29T00:00:00Z")', 'no timestamp'],
  ['timestamp("9999-12-31T23:59:59Z") + duration("1s")', 'outside the years'],
  ['duration("s")', 'no duration'],
  ['math.least([])', 'at least one'],
  ['"%d".format([[1]])', 'cannot format a list'],
  ['dyn(result) + dyn("a")', 'no such overload: double + string'],
  ['dyn(result).trim()', 'no matching overload'],
])('%s fails on request, and gives no answer', async (source, message) => {
  await expect(evaluate(`string(${source})`)).rejects.toThrow(message);
});

test.each([
  ['result', 'wrap it in string(…)'],
  ['string(reslut)', 'did you mean "result"?'],
  ['humanise(result)', 'did you mean "humanize"?'],
  ['string(result * 100)', 'write whole numbers as 100.0'],
  ['result + "%"', 'string(…)'],
  ['string(result > .5)', 'as in 0.5'],
  ['[2, 1].sort().join()', 'no matching overload'],
])('%s is refused at load', async (source, message) => {
  await expect(compileExpression(source)).rejects.toThrow(message);
});

test.each([
  ['string(labels.v.matches("a(?=-)"))', 'not RE2', 7],
  ['string(labels.v.matches("(a)" + r"\\1"))', 'not RE2', 7],
  ['string(labels.v.matches("("))', 'no regular expression', 7],
  ['"a" + string(duration("1d"))', 'this always fails: "1d" is no duration', 13],
  ['string(timestamp(int(result)).getHours("Mars/Olympus"))', 'Mars/Olympus', 7],
  ['"%.1f%".format([result])', '%% for a percent sign', 0],
  ['"%s %s".format([result])', 'takes 2 value(s) but is given 1', 0],
  ['string([result])', 'CEL has no string(list)', 0],
  ['string(labels.?v)', 'orValue', 0],
  ['{1: "a", 1: "b"}[int(result)]', 'the key 1 twice', 0],
  ['colorScale(result, [1, 2], ["a", "b"])', 'needs 3 colours', 0],
])('%s loads with a warning', async (source, message, offset) => {
  const { warnings } = await compileExpression(source);
  expect(warnings).toMatchObject([{ message: expect.stringContaining(message), offset }]);
});

test.each([
  ['"%.1f%".format([result])', '2.5%'],
  ['"%.1f% used".format([result])', '2.5% used'],
  ['string([result])', '[2.5]'],
  ['string(labels.v.matches("a(?=-)"))', 'true'],
])('despite its warning, %s gives %s', async (source, text) => {
  expect(await evaluate(source)).toBe(text);
});

test('right expressions load without a warning', async () => {
  for (const [source] of Object.values(ANSWERS).flat()) {
    expect((await compileExpression(`string(${source})`)).warnings, source).toEqual([]);
  }
});

test('indexOf, substring and size agree on any text', async () => {
  const source =
    'string((labels.a + "\\n" + labels.b).substring((labels.a + "\\n").indexOf("\\n"), size(labels.a) + 1))';
  const line = fc.string({ unit: 'grapheme' });
  await fc.assert(
    fc.asyncProperty(line, line, async (a, b) => {
      expect(await evaluate(source, { a, b })).toBe('\n');
    }),
  );
});

test('RE2 is loaded only for an expression that calls matches', async () => {
  const load = vi.fn((importOriginal) => importOriginal());
  vi.resetModules();
  vi.doMock('re2js', load);
  const fresh = await import('../../src/formulas/cel/compile.ts');
  await fresh.compileExpression('"matches" + labels.matches');
  expect(load).not.toHaveBeenCalled();
  await fresh.compileExpression('string(labels.v.matches(labels.pattern))');
  expect(load).toHaveBeenCalled();
});
