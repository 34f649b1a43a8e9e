import { expect, test } from 'vitest';
import { compileExpression } from '../../src/formulas/cel/compile.ts';
import { compileTemplate } from '../../src/formulas/templates/compile.ts';
import { toLabels } from '../../src/prometheus/series.ts';

const SCOPE = { value: '', result: 17.456, labels: toLabels([['service.name', 'blog']]) };
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);

test.each([
  ['"%d%%".format([result])', '17.456%'],
  ['"%% %s %3d".format(["a", result * 2.0])', '% a 34.912'],
  ['"%d".format([math.greatest(result, 0)])', '17.456'],
])('%s keeps its decimals, with a warning that offers another verb', async (source, text) => {
  const compiled = await compileExpression(source);
  expect(compiled.formula(SCOPE)).toBe(text);
  expect(messagesOf(compiled)).toEqual([expect.stringContaining('%.0f')]);
});

test.each(['"%d".format([int(result)])', '"%d".format([math.round(result)])', '"%.1f of %d".format([result, 4])'])(
  '%s needs no warning',
  async (source) => expect(messagesOf(await compileExpression(source))).toEqual([]),
);

test.each([
  ['{{labels.service.name}}', 'labels.[service.name]'],
  ['{{toUpper labels.app.kubernetes.io/name}}', 'labels.[app.kubernetes.io/name]'],
  ['{{#each labels}}{{@root.labels.service.name}}{{/each}}', 'labels.[service.name]'],
])('%s is offered %s', (source, offer) => {
  expect(messagesOf(compileTemplate(source))).toEqual([expect.stringContaining(`write ${offer}`)]);
});

test("a bare label, as Grafana's legends have it, is offered its place", () => {
  expect(() => compileTemplate('{{instance}}')).toThrow('as in labels.instance');
});

test('the spelling that is offered works, with no warning', () => {
  const compiled = compileTemplate('{{labels.[service.name]}} {{labels.[service.name].length}}');
  expect([compiled.formula(SCOPE), ...messagesOf(compiled)]).toEqual(['blog 4']);
});

test.each(['labels.service.name', '"a" + labels.service.name.trim()'])('%s is offered brackets', async (source) => {
  await expect(compileExpression(source)).rejects.toThrow('write labels["service.name"]');
});
