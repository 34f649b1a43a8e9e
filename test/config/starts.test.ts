import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { createApp } from '../../src/app.ts';
import { configSchema } from '../../src/config/schema.ts';
import { dependenciesFor } from '../../src/dependencies.ts';
import { testDependencies } from '../support/app.ts';
import { load } from '../support/config.ts';

const variable = (inside) => `$\{${inside}}`;
const URLS = [
  'http://127.0.0.1:1',
  'http://me:%zz@127.0.0.1:1/a?b',
  ...['SET', 'UNSET', 'ODD', 'UNSET:-http://127.0.0.1:1', 'UNSET:-', 'UNSET-x', 'UNSET:?x', ''].map(variable),
  `$${variable('SET')}`,
  `http://${variable('UNSET')}`,
  `http://127.0.0.1:${variable('UNSET:-1')}`,
  '{{ .Values.url }}',
];
const VARIABLES = { SET: 'http://127.0.0.1:1', ODD: variable('SET') };
const ODD_TEXTS = [
  '',
  ' ',
  '0',
  'a',
  '1h',
  '290y',
  '.inf',
  '*',
  ':a',
  '%',
  '/',
  '__proto__',
  'constructor',
  '{{value}}',
  '"a"',
];

/** Values for every key of the JSON Schema, so that a new key is covered without a change here. */
function anyValue(schema, key) {
  if (schema.anyOf && !schema.properties) return fc.oneof(...schema.anyOf.map((option) => anyValue(option, 'url')));
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.type === 'array') return fc.array(anyValue(schema.items), { minLength: 1, maxLength: 2 });
  if (schema.properties) return anySection(schema);
  if (schema.type === 'object')
    return fc.dictionary(fc.constantFrom('a', 'constructor'), fc.constantFrom(...ODD_TEXTS));
  if (schema.type === 'boolean') return fc.boolean();
  if (schema.type === 'integer' || schema.type === 'number')
    return fc.constantFrom(schema.minimum ?? 0, schema.maximum ?? 1e300);
  if (schema.type?.includes('integer')) return fc.constantFrom('0', '1ms', '1h', '290y');
  if (key === 'match') return fc.constantFrom('{}', '{a="b"}');
  return fc.constantFrom(...(key === 'url' ? URLS : ODD_TEXTS));
}

/** The required keys and a few others, since a config with every key is nearly always refused. */
function anySection({ properties, required = [], anyOf }) {
  const needed = [...required, ...(anyOf?.[0].required ?? [])];
  return fc
    .subarray(Object.keys(properties), { maxLength: Math.min(3, Object.keys(properties).length) })
    .chain((keys) => {
      const pairs = [...needed, ...keys].map((key) => [key, anyValue(properties[key], key)]);
      return fc.record(Object.fromEntries(pairs));
    });
}

test('whatever check accepts starts, or stops with a located message', async () => {
  const schema = z.toJSONSchema(configSchema, { io: 'input', unrepresentable: 'any' });
  const { shared } = await testDependencies();
  const outcomes = { started: 0, stopped: 0 };
  const property = fc.asyncProperty(anySection({ ...schema, required: ['prometheus'] }), async (written) => {
    const checked = await load(written, { variables: VARIABLES });
    if (!checked.config) return;
    const { config, diagnostics } = await load(written, { variables: VARIABLES, willConnect: true });
    outcomes[config ? 'started' : 'stopped']++;
    if (config) expect(() => createApp(config, dependenciesFor(config, shared))).not.toThrow();
    else expect(diagnostics).toContainEqual(expect.objectContaining({ severity: 'error', line: 1 }));
  });
  await fc.assert(property, { numRuns: 1500 });
  expect(outcomes.started).toBeGreaterThan(50);
  expect(outcomes.stopped).toBeGreaterThan(50);
});
