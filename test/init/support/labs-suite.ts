import { beforeAll, expect, test } from 'vitest';
import { LABS } from './labs.ts';
import { discoverLab, oneAfterAnother } from './parts.ts';

function textOf({ previews, counted, reason }) {
  if (!previews) return `skipped: ${reason}`;
  const values = previews.map(({ member, message }) => (member ? `${member} ${message}` : message)).join(', ');
  return counted ? `${values} (${counted})` : values;
}

/** Tests every lab on the backend that `start` runs. */
export function labsSuite(start) {
  let backend;
  beforeAll(async () => {
    backend = await start({ history: oneAfterAnother(LABS.map(([, history]) => history)) });
    return () => backend.stop();
  });

  test.each(LABS.map(([name, , expected], index) => [name, expected, index]))('%s', async (_, expected, index) => {
    const { outcomes } = await discoverLab(backend.url, index);
    const names = Object.keys(expected);
    const matchers = Object.values(expected).map((text) =>
      text instanceof RegExp ? expect.stringMatching(text) : text,
    );
    expect(names.map((name) => [name, textOf(outcomes[name])])).toEqual(names.map((name, at) => [name, matchers[at]]));
  });
}
