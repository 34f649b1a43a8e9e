import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileExpression } from '../../src/formulas/cel/compile.ts';
import { compileTemplate } from '../../src/formulas/templates/compile.ts';
import { toLabels } from '../../src/prometheus/series.ts';

const NAMES = ['a', 'b', 'c', 'labels', 'value'];
const name = fc.constantFrom(...NAMES);
/** Values are label names too, so that a computed key finds something. */
const labelSet = fc.dictionary(name, name);

const asList = (labels) => (labels === 'all' ? labels : [...labels].sort());

function outcomeOf(formula, labels) {
  try {
    return formula({ value: 'a', result: 1, labels: toLabels(Object.entries(labels)) });
  } catch {
    return 'failed';
  }
}

/** Changing, adding or removing labels that the formula is said not to read must not change what it gives. */
function expectNoOtherLabelMatters({ formula, labels: read }, original, others) {
  fc.pre(read !== 'all');
  const changed = Object.fromEntries([
    ...Object.entries(original).filter(([key]) => read.has(key)),
    ...Object.entries(others).filter(([key]) => !read.has(key)),
  ]);
  expect(outcomeOf(formula, changed)).toBe(outcomeOf(formula, original));
}

/** Fills the holes of a template literal from arbitraries. */
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw(parts, ...values));

describe('an expression', () => {
  test.each([
    ['string(result) + "labels.a"', []],
    ['labels.a + labels["b c"].split("/")[2]', ['a', 'b c']],
    ['labels[?"a"].or(labels.?b).orValue("")', ['a', 'b']],
    ['has(labels.a) || "b" in labels ? "x" : "y"', ['a', 'b']],
    ['["x"].map(item, item + labels.a).join()', ['a']],
    ['{"k": labels.a}[labels.b]', ['a', 'b']],
    ['labels[labels.a]', 'all'],
    ['labels["a" + "b"]', 'all'],
    ['labels.map(key, key).join()', 'all'],
    ['string(size(labels))', 'all'],
    ['"%s".format([labels])', 'all'],
    ['cel.bind(copy, labels, copy.a)', 'all'],
  ])('%s reads %j', async (source, labels) => {
    expect(asList((await compileExpression(source)).labels)).toEqual(labels);
  });

  const { string } = fc.letrec((tie) => ({
    map: fc.oneof(
      { arbitrary: fc.constantFrom('labels', '(labels)'), weight: 12 },
      { arbitrary: fc.constantFrom('dyn(labels)', '[labels][0]', '{"a": "b"}', '(true ? labels : {})'), weight: 1 },
    ),
    string: fc.oneof(
      { maxDepth: 3 },
      text`"${name}"`,
      text`${tie('map')}.${name}`,
      text`${tie('map')}[${tie('string')}]`,
      text`${tie('map')}.?${name}.orValue(${tie('string')})`,
      text`${tie('map')}[?${tie('string')}].orValue("none")`,
      text`string(has(labels.${name}))`,
      text`string(${tie('string')} in ${tie('map')})`,
      text`(${tie('string')} + ${tie('string')})`,
      text`["x"].map(item, ${tie('string')})[0]`,
      text`cel.bind(copy, ${tie('map')}, copy.${name})`,
      text`"%s".format([${fc.oneof(tie('map'), tie('string'))}])`,
    ),
  }));

  test('depends on no label that it is said not to read', async () => {
    await fc.assert(
      fc.asyncProperty(string, labelSet, labelSet, async (source, original, others) => {
        expectNoOtherLabelMatters(await compileExpression(source), original, others);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('a template', () => {
  test.each([
    ['{{value}} {{result}} labels.a', []],
    ['{{ . | humanBytes }}', []],
    ['{{labels.a}} {{toUpper labels.[b c]}} {{labels/d}}', ['a', 'b c', 'd']],
    ['{{lookup labels "a"}} {{#if (eq labels.b "x")}}{{else}}{{labels.c}}{{/if}}', ['a', 'b', 'c']],
    ['{{@root.labels.a}} {{lookup (lookup @root "labels") "b"}}', ['a', 'b']],
    ['{{#with labels}}{{a}} {{this.b}} {{../value}} {{lookup this "c"}}{{/with}}', ['a', 'b', 'c']],
    ['{{#with labels as |all|}}{{all.a}}{{/with}}', ['a']],
    ['{{#with value}}{{this}} {{../labels.a}}{{/with}}', ['a']],
    ['{{#with labels}}{{#with a}}{{this}}{{/with}}{{/with}}', ['a']],
    ['{{lookup labels value}}', 'all'],
    ['{{#each labels}}{{@key}}{{/each}}', 'all'],
    ['{{#each @root}}{{a}}{{/each}}', 'all'],
    ['{{#each value}}{{@_parent.root.labels.a}}{{/each}}', 'all'],
    ['{{#with (or labels)}}{{a}}{{/with}}', 'all'],
    ['{{#with labels}}{{this}}{{/with}}', 'all'],
    ['{{#with labels as |len|}}{{#with (len 1)}}{{a}}{{/with}}{{/with}}', 'all'],
  ])('%s reads %j', (source, labels) => {
    expect(asList(compileTemplate(source).labels)).toEqual(labels);
  });

  const object = fc.constantFrom(
    ...['labels', 'this', 'this.labels', '..', '../labels', '../..', '../../labels', 'item', 'item.labels'],
    ...['@root', '@root.labels', '@../root.labels', '@_parent.root.labels'],
  );
  const { statement } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      object,
      name,
      text`${object}/${name}`,
      text`${object}/[${name}]`,
      text`(lookup ${object} "${name}")`,
      text`(lookup ${tie('value')} ${tie('value')})`,
      text`(or ${tie('value')} ${tie('value')})`,
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      text`{{print ${tie('value')}}}`,
      text`{{#with ${object}}}${tie('statement')}{{/with}}`,
      text`{{#with ${tie('value')} as |item|}}${tie('statement')}{{else}}${tie('statement')}{{/with}}`,
      text`{{#each ${tie('value')} as |item|}}${tie('statement')}{{/each}}`,
      text`{{#if ${tie('value')}}}${tie('statement')}{{else}}-{{/if}}`,
    ),
  }));

  test('depends on no label that it is said not to read', () => {
    // Inside a block, any name passes the check at load.
    const source = text`{{#with ${fc.constantFrom('@root', 'labels')}}}${statement}{{/with}}`;
    fc.assert(
      fc.property(source, labelSet, labelSet, (template, original, others) => {
        let compiled;
        try {
          compiled = compileTemplate(template);
        } catch {
          fc.pre(false);
        }
        expectNoOtherLabelMatters(compiled, original, others);
      }),
      { numRuns: 1000 },
    );
  });
});
