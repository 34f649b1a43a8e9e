/** A clock that moves only when told to. */
export function manualClock(start = Date.now()) {
  let time = start;
  const timers = new Set();
  return {
    now: () => time,
    after(delay, callback) {
      const timer = { at: time + delay, callback };
      timers.add(timer);
      return () => void timers.delete(timer);
    },
    async advance(milliseconds) {
      time += milliseconds;
      for (const timer of timers) if (timer.at <= time && timers.delete(timer)) timer.callback();
      await new Promise(setImmediate);
    },
  };
}
