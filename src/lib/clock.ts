export interface Clock {
  /** Unix milliseconds. */
  now(): number;
  /** Calls back later, unless the function it returns is called first. */
  after(delay: number, callback: () => void): () => void;
}

export const systemClock: Clock = {
  now: Date.now,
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
