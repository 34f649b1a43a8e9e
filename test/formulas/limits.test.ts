import { describe, expect, test } from 'vitest';
import { compileExpression } from '../../src/formulas/cel/compile.ts';
import { compileTemplate } from '../../src/formulas/templates/compile.ts';
import { toLabels } from '../../src/prometheus/series.ts';

const TOO_LARGE = 'more than 65536 characters';
const TOO_LONG = 'more than 20000 steps';
const EITHER = /more than (65536 characters|20000 steps)/;
const labels = toLabels([
  ['long', 'a'.repeat(4000)],
  ['huge', 'a'.repeat(100_000)],
  ['clock', '1:11'.repeat(16_000)],
  ...Array.from('bcdefgh', (name) => [name, name]),
]);
const SCOPE = { value: '1', result: 1, labels };
const TEN = '[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]';

const nested = (depth, wrap, core) => Array.from({ length: depth }).reduce(wrap, core);
/** Binds `x` to `first`, then 40 times to `next`, and ends with `use`. */
const rebound = (first, next, use) =>
  `cel.bind(x, dyn(${first}), ${nested(40, (inner) => `cel.bind(x, dyn(${next}), ${inner})`, use)})`;

describe('an expression', () => {
  test.each([
    ['repeated replace', `string(result)${'.replace("1", "1111111111")'.repeat(7)}`, TOO_LARGE],
    ['one replace', 'labels.long.replace("", labels.long)', TOO_LARGE],
    ['join', 'labels.long.split("").join(labels.long)', TOO_LARGE],
    ['split', 'string(size(labels.huge.split("")))', EITHER],
    ['format', rebound('labels.b', '"%s%s".format([x, x])', 'x'), EITHER],
    ['padding', 'labels.long.replace("a", "%99s").format(labels.long.split(""))', TOO_LARGE],
    ['text that doubles', rebound('labels.b', 'x + x', 'x'), EITHER],
    ['bytes that double', rebound('bytes(labels.b)', 'x + x', 'string(x)'), EITHER],
    ['a list that doubles', rebound('[result]', 'x + x', 'string(size(x))'), EITHER],
    ['a list that holds itself twice', rebound('[result]', '[x, x]', 'string(x == x)'), TOO_LARGE],
    ['a map that holds itself twice', rebound('result', '{1: x, 2: x}', '"%s".format([x])'), TOO_LARGE],
    ['quoting', rebound('labels.b', 'strings.quote(x)', 'x'), EITHER],
    ['nested all', `string(${nested(9, (inner) => `${TEN}.all(i, ${inner})`, 'result > 0.0')})`, TOO_LONG],
    ['nested map', `string(size(${nested(9, (inner) => `${TEN}.map(i, ${inner})`, 'result')}))`, EITHER],
    ['a limit behind ||', 'string(labels.long.replace("", labels.long) == "" || true)', TOO_LARGE],
    ['a long search', 'string(labels.huge.lastIndexOf(labels.long + "b"))', TOO_LONG],
    ['a long match', 'string(labels.huge.matches("(a?){500}b"))', TOO_LONG],
    ['a pattern of repeats', 'string(labels.b.matches("(" + labels.long + "){1000}"))', 'repeats written out'],
    ['backtracking', 'string(labels.long.matches("^(?=a)(a+)+b"))', 'more than 250 ms'],
    ['a label that is too large to show', 'labels.huge', TOO_LARGE],
    ['a label that looks like many times', 'string(timestamp(labels.clock))', 'is no timestamp'],
  ])('fails on %s', async (_, source, message) => {
    const { formula } = await compileExpression(source);
    expect(() => formula(SCOPE)).toThrow(message);
  });

  test.each([
    ['labels.huge.substring(0, 3)', 'aaa'],
    ['string(size(labels.long.replace("a", "0123456789abcdef")))', '64000'],
    ['string(size(labels.huge.replace("a", "", 50000)))', '50000'],
    [`string(${nested(3, (inner) => `${TEN}.all(i, ${inner})`, 'result > 0.0')})`, 'true'],
    ['string(labels.long.matches("^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$"))', 'false'],
  ])('%s is within the limits, each time', async (source, text) => {
    const { formula } = await compileExpression(source);
    expect(Array.from({ length: 10 }, () => formula(SCOPE))).toEqual(Array(10).fill(text));
  });

  test('that explodes whatever the query gives still loads, with a warning', async () => {
    const { warnings } = await compileExpression(`"1"${'.replace("1", "1111111111")'.repeat(9)}`);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining(TOO_LARGE)]);
  });
});

describe('a template', () => {
  const loops = (depth, core) => nested(depth, (inner) => `{{#each @root.labels}}${inner}{{/each}}`, core);
  const doubling = (first) =>
    `{{#with ${first}}}${nested(40, (inner) => `{{#with (print this this)}}${inner}{{/with}}`, '{{this}}')}{{/with}}`;

  test.each([
    ['nested loops that print nothing', loops(12, ''), TOO_LONG],
    ['nested loops that print', loops(12, 'x'.repeat(1000)), TOO_LARGE],
    ['text that doubles', doubling('labels.b'), EITHER],
    ['a label printed many times', '{{labels.long}}'.repeat(20), TOO_LARGE],
    ["Go's quoting", `{{ "\\"" ${'| printf "%q" '.repeat(40)}}}`, TOO_LARGE],
  ])('fails on %s', (_, source, message) => {
    const { formula } = compileTemplate(source);
    expect(() => formula(SCOPE)).toThrow(message);
  });

  test('that explodes whatever the query gives still loads, with a warning', () => {
    const { warnings } = compileTemplate(doubling('"x"'));
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(EITHER)]);
  });

  test('may nest three loops over ten labels', () => {
    expect(compileTemplate(loops(3, 'x')).formula(SCOPE)).toBe('x'.repeat(1000));
  });

  test('whose sections each reach outwards is read without doubling the work', () => {
    const source = `{{#with labels}}${nested(60, (inner) => `{{#with ../this}}${inner}{{/with}}`, '{{b}}')}{{/with}}`;
    expect([...compileTemplate(source).labels]).toEqual(['b']);
  });
});
