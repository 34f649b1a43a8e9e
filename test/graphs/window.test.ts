import { expect, test } from 'vitest';
import * as z from 'zod';
import { WINDOW_PARAMETERS, windowOf } from '../../src/graphs/window.ts';
import { spanOf } from '../../src/prometheus/window.ts';

const NOW = 1_700_000_000;
const graphWith = (maxDuration) => ({ last: 3_600_000, visibility: { maxDuration } });
const span = (parameters, maxDuration) =>
  spanOf(
    windowOf(z.object(WINDOW_PARAMETERS).parse(parameters), graphWith(maxDuration * 1000), NOW * 1000),
    NOW * 1000,
  );

test.each([
  [{}, Infinity, [NOW - 3600, NOW, 60]],
  [{}, 600, [NOW - 600, NOW, 60]],
  [{ last: '7d' }, Infinity, [NOW - 604_800, NOW, 6048]],
  [{ last: '7d', step: '1s' }, Infinity, [NOW - 604_800, NOW, 303]],
  [{ start: '2023-11-14T22:00:00Z', end: '2023-11-14T23:10:00 01:00', step: '120' }, 600, [NOW - 800, NOW - 200, 120]],
  [{ start: `${NOW - 90}` }, Infinity, [NOW - 90, NOW, 60]],
  [{ last: '1h', start: 'unused' }, Infinity, [NOW - 3600, NOW, 60]],
  [{ end: '7200' }, Infinity, [3600, 7200, 60]],
])('%j with a cap of %d s', (parameters, cap, [start, end, step]) => {
  expect(span(parameters, cap)).toEqual({ start, end, step });
});

test.each([
  [{ last: '2h' }, 'last must be at most 1h'],
  [{ last: '-1h' }, 'last must be a duration'],
  [{ step: 'x' }, 'step must be a duration'],
  [{ start: '1' }, 'start to end must be at most 1h'],
  [{ start: '9', end: '8' }, 'start must not be after end'],
  [{ end: '2023-02-30T00:00:00Z' }, 'end must be Unix seconds or RFC 3339'],
  [{ start: '1700000000000' }, 'start must be Unix seconds or RFC 3339'],
])('%j is refused', (parameters, phrase) => {
  expect(() => span(parameters, 3600)).toThrow(
    expect.objectContaining({ status: 400, phrase: expect.stringContaining(phrase) }),
  );
});

test('a window with an open end cannot grow past its cap later', () => {
  const window = windowOf({ start: NOW - 60 }, graphWith(600_000), NOW * 1000);
  expect(spanOf(window, (NOW + 9999) * 1000).end).toBe(NOW + 540);
});

test.each([
  [{}, undefined],
  [{ last: 3_600_000 }, undefined],
  [{ last: 86_400_000 }, 'offered'],
  [{ last: 86_401_000 }, 'custom'],
  [{ last: 3_600_000, step: 120_000 }, 'custom'],
])('the window %j of a graph of an hour has the priority %s', (parameters, priority) => {
  expect(windowOf(parameters, graphWith(Infinity), NOW * 1000).priority).toBe(priority);
});
