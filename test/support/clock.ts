/** A clock that moves only when told to. */
export function manualClock(start = Date.now()) {
  let time = start;
  let steadyTime = start;
  const timers = new Set();
  return {
    now: () => time,
    steadyNow: () => steadyTime,
    after(delay, callback) {
      const timer = { at: steadyTime + delay, callback };
      timers.add(timer);
      return () => void timers.delete(timer);
    },
    async advance(milliseconds) {
      time += milliseconds;
      steadyTime += Math.max(0, milliseconds);
      for (const timer of timers) if (timer.at <= steadyTime && timers.delete(timer)) timer.callback();
      await new Promise(setImmediate);
    },
  };
}
