export interface Clock {
  /** Unix milliseconds. */
  now(): number;
  /** Milliseconds that never go back, even if the system's clock is set back. Ages are measured with this. */
  steadyNow(): number;
  /** Calls back later, unless the function it returns is called first. */
  after(delay: number, callback: () => void): () => void;
}

/** The furthest that the system's clock has been ahead of the monotonic one, which stands still while a machine sleeps. */
let lead = -Infinity;

export const systemClock: Clock = {
  now: Date.now,
  steadyNow() {
    const monotonic = performance.now();
    lead = Math.max(lead, Date.now() - monotonic);
    return monotonic + lead;
  },
  after(delay, callback) {
    const timer = setTimeout(callback, delay);
    return () => clearTimeout(timer);
  },
};

/** Resolves when `work` does, or after `delay`, whichever is first. `work` must not reject. */
export function waitAtMost(work: Promise<unknown>, delay: number, clock: Clock): Promise<void> {
  return new Promise((resolve) => {
    const cancel = clock.after(Math.max(0, delay), resolve);
    void work.then(cancel).then(resolve);
  });
}
