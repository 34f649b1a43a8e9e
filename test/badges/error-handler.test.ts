import { HTTPException } from 'hono/http-exception';
import { Hono } from 'hono/tiny';
import { expect, test } from 'vitest';
import { errorHandler } from '../../src/badges/error-handler.ts';

function appThatThrows(error) {
  return new Hono()
    .get('*', (c) => {
      c.set('subject', { kind: 'data', label: 'a' });
      throw error;
    })
    .onError(errorHandler({ scale: 1 }));
}

test("what Hono's own middleware throws is sent as it is", async () => {
  const response = await appThatThrows(new HTTPException(413, { message: 'too large' })).request('/a');
  expect(response.status).toBe(413);
  expect(await response.text()).toBe('too large');
});

test('a bug is an Internal Error, and its message stays private', async () => {
  const response = await appThatThrows(new TypeError('secret')).request('/a');
  expect(await response.json()).toEqual({ schemaVersion: 1, label: 'a', message: 'Internal Error', isError: true });
});
