import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileTemplate } from '../../src/formulas/templates/compile.ts';
import { SourceError } from '../../src/lib/errors.ts';
import { toLabels } from '../../src/prometheus/series.ts';

const render = (source, value = '12.5') =>
  compileTemplate(source).formula({ value, result: Number(value), labels: toLabels([['node', '<a&b>']]) });

function mistakeIn(source) {
  try {
    render(source);
  } catch (error) {
    return error;
  }
}

test.each([
  ['{{labels.node}} {{round result}}', '<a&b> 13'],
  ['{{result}}{{result}}', '12.512.5'],
  ['{{percent 0.07}} {{percent 0.12345 2}}', '7% 12.35%'],
  ['{{#if (gt value 9)}}big{{else}}small{{/if}}', 'big'],
  ['{{#if (eq value "12.50")}}same{{else if (and 1 (not 0))}}other{{/if}}', 'other'],
  ['{{#each labels as |text name|}}{{name}}={{text}}{{/each}}', 'node=<a&b>'],
  ['[{{labels.constructor}}{{value.constructor}}{{lookup labels "__proto__"}}]', '[]'],
  ['{{colorScale result "10,20" "green, orange, red"}}', 'orange'],
  ['{{! a | b }}{{toUpper "a | b"}}', 'A | B'],
  ['{{ . | humanDuration | toUpper }}', '13S'],
  ['{{ . | round 0 }}', '13'],
  ['{{ printf "%06.1f|%-4s|%d%%|%x" . "a" . 255 }}', '0012.5|a   |13%|ff'],
  ['{{ if lt . 10 }}a{{ else if eq . "1" "12.5" }}b{{ else }}c{{ end }}', 'b'],
  ['a \n{{- /* }} */ -}}\n b{{ slice . 1 3 }}{{ len . }}', 'ab2.4'],
  ['\\{{ . }} {{ "}}\\"{{" }}{{ `\\n` | print }}', '\\12.5 }}"{{\\n'],
  ['{{ printf "%.0e %.1g %+d|%3s|" 2.5 0.25 7 "😀" }}', '2e+00 0.2 +7|  😀|'],
  ['{{ or "" . }}{{ print 1 2 "x" }}', '12.51 2x'],
])('%s', (source, text) => {
  expect(render(source)).toBe(text);
});

test('a number is never written with an exponent', () => {
  expect(render('{{result}}', '1e21')).toBe('1000000000000000000000');
});

test.each([
  ['{{humanbytes value}}', 'unknown helper "humanbytes"; did you mean "humanBytes"?', 2],
  ['{{#if result}}{{nope value}}{{/if}}', 'unknown helper "nope"', 16],
  ['{{valeu}}', 'unknown variable "valeu"; did you mean "value"?', 2],
  ['{{round}}', 'round takes 1 to 2 argument(s), not 0', 2],
  ['{{#if result}}up', 'never closed', 0],
  ['{{> other}}', 'partials', 0],
  ['{{ . }} {{value}}', 'is Handlebars, in a Go template', 10],
  ['{{ range . }}{{ end }}', '"range" is not supported', 3],
  ['{{ $x := . }}', 'variables are not supported', 3],
  ['{{ if . }}a', 'has no {{ end }}', 0],
  ['{{ . | printf "%z" }}', '"%z" is no supported format', 7],
  ['a {{ . ', 'never closed', 2],
])('%s is refused at load', (source, message, offset) => {
  expect(mistakeIn(source)).toMatchObject({ message: expect.stringContaining(message), offset });
});

test('any input gives text or a located error', () => {
  const words = [
    '.',
    '|',
    '(',
    ')',
    'if',
    'else',
    'end',
    'eq',
    'not',
    'trim',
    'printf',
    'slice',
    '"%d"',
    '"',
    '1',
    '/*',
    '*/',
    '-',
    '#if',
    '/if',
    'value',
    '{{',
    '}}',
  ];
  const action = fc.array(fc.constantFrom(...words), { maxLength: 4 }).map((parts) => `{{ ${parts.join(' ')} }}`);
  const source = fc
    .array(fc.oneof(action, fc.constant('{{ . }}'), fc.string({ maxLength: 3 })), { maxLength: 4 })
    .map((parts) => parts.join(''));
  const isSound = (text) => {
    const error = mistakeIn(text);
    return !error || (error instanceof SourceError && error.offset >= 0 && error.offset <= text.length);
  };
  fc.assert(fc.property(source, isSound), { numRuns: 3000 });
});

test('deep nesting is refused before it can overflow the stack', () => {
  expect(() => render(`{{ ${'('.repeat(2000)}.${')'.repeat(2000)} }}`)).toThrow('100 calls and blocks at most');
});

test('text around a Go action comes through unchanged', () => {
  const plain = fc.string({ unit: 'binary' }).filter((text) => !text.includes('{'));
  fc.assert(
    fc.property(plain, plain, (before, after) => render(`${before}{{ . }}${after}`) === `${before}12.5${after}`),
  );
});
