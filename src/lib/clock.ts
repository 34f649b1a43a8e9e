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
