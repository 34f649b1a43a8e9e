import { expect, onTestFinished, test, vi } from 'vitest';
import { systemClock } from '../../src/lib/clock.ts';

test('the steady time follows a clock that jumps ahead, and not one that is set back', () => {
  const time = { wall: Date.now(), monotonic: performance.now() };
  vi.spyOn(Date, 'now').mockImplementation(() => time.wall);
  vi.spyOn(performance, 'now').mockImplementation(() => time.monotonic);
  onTestFinished(() => vi.restoreAllMocks());
  function steadyStep(wall, monotonic) {
    const before = systemClock.steadyNow();
    time.wall += wall;
    time.monotonic += monotonic;
    return Math.round(systemClock.steadyNow() - before);
  }
  expect([steadyStep(60_000, 10), steadyStep(-3_600_000, 10), steadyStep(500, 500)]).toEqual([60_000, 10, 500]);
});
