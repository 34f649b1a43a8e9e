const SLOTS = 8192;

function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return value;
}

/**
 * Lets a key into a cache only when it comes a second time. Caching a flood of one-off URLs would help nobody, and each
 * would stay just long enough to reach V8's old generation, which is collected rarely.
 */
export class AdmissionFilter {
  private readonly seen = new Int32Array(SLOTS);

  admits(key: string): boolean {
    const value = hash(key);
    const slot = (value >>> 8) % SLOTS;
    const isKnown = this.seen[slot] === value;
    this.seen[slot] = value;
    return isKnown;
  }
}
