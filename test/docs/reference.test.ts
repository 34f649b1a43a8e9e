import { expect, test } from 'vitest';
import { exampleTexts, referencePage } from '../../scripts/reference.ts';
import { diagnosticsOf } from '../support/config.ts';

test('docs/reference.md is current', async () => {
  await expect(referencePage()).toMatchFileSnapshot('../../docs/reference.md');
});

test.each(exampleTexts())('the examples of the reference are valid: %#', async (text) => {
  const problems = await diagnosticsOf(text);
  expect(problems.filter((line) => !/note: |is not set$|cannot read \w+File/.test(line))).toEqual([]);
});
