import { expect, test } from 'vitest';
import { diagnosticsOf } from '../support/config.ts';

const entryWith = (keys) => `badges:\n  - id: a\n    query: up\n    ${keys}\n`;

test.each([
  ['colors: [{ min: 1, valueOverride: true }]', /^c.yaml:4:39: warning: .*in quotes, as in valueOverride: "on"$/],
  ['noData: false', /^c.yaml:4:13: warning: .*in quotes, as in noData: "off"$/],
])('%s gets advice to quote it', async (keys, advice) => {
  expect(await diagnosticsOf(entryWith(keys))).toEqual([expect.stringMatching(advice)]);
});

test.each(['colors: [{ min: 1, valueOverride: "true" }]', 'noData: off', 'hidden: true'])(
  '%s is fine',
  async (keys) => {
    expect(await diagnosticsOf(entryWith(keys))).toEqual([]);
  },
);
