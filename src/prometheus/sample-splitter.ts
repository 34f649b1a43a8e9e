import { parseNumber } from '../lib/numbers.ts';
import { ReplySplitter } from './splitter.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const POINT = 0x2e;
const ZERO = 0x30;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
/** Inside a JSON string every quote is escaped, so these bytes can only be a key or a whole string. */
const VALUES_KEY = Buffer.from('"values"');
/** What follows that key where it opens a series' samples, and not the text of a label that is named `values`. */
const LIST_START = /^\s*:\s*\[/;
const LONGEST_LIST_START = 16;
/** Up to so many digits, dividing by a power of ten gives the same number as `Number` does. */
const EXACT_DIGITS = 15;
const EMPTY_LIST = Buffer.from('"values":[]');

/** `times` are Unix seconds, rounded down. Both arrays are used again for the next series, so copy what is to be kept. */
export type OnRawSeries = (series: unknown, times: Uint32Array, values: Float64Array) => void;

/**
 * A splitter for replies of raw samples, which run to megabytes. It reads the samples straight from the bytes into typed
 * arrays, several times faster than JSON.parse and without garbage. The rest of the reply goes to a ReplySplitter.
 */
export class SampleSplitter {
  private readonly rest: ReplySplitter;
  /** The bytes that the last chunk ended with and that could not be read yet, and then the next chunk. */
  private buffer = Buffer.alloc(0);
  private unreadBytes = 0;
  private isInSamples = false;
  private times = new Uint32Array(256);
  private values = new Float64Array(256);
  private count = 0;
  /** Where the last number that was read ends. */
  private numberEnd = 0;

  constructor(onSeries: OnRawSeries) {
    this.rest = new ReplySplitter((series) => {
      onSeries(series, this.times.subarray(0, this.count), this.values.subarray(0, this.count));
      this.count = 0;
    });
  }

  /** A sample counts as one byte here, which lets a series have several for each second of a day. */
  get heldBytes(): number {
    return this.rest.heldBytes + this.unreadBytes + this.count;
  }

  get seriesCount(): number {
    return this.rest.seriesCount;
  }

  write(chunk: Buffer): void {
    const length = this.unreadBytes + chunk.length;
    if (length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * length);
    chunk.copy(this.buffer, this.unreadBytes);
    const bytes = this.buffer.subarray(0, length);
    let position = 0;
    for (let before = -1; position > before; ) {
      before = position;
      position = this.isInSamples ? this.readSamples(bytes, position) : this.readUpToSamples(bytes, position);
    }
    this.unreadBytes = bytes.copy(this.buffer, 0, position);
  }

  /** The reply without its series. Throws if it is no JSON. */
  end(): unknown {
    this.passOn(this.buffer.subarray(0, this.unreadBytes));
    return this.rest.end();
  }

  /** A copy, because the other splitter keeps what it is given. */
  private passOn(bytes: Buffer): void {
    this.rest.write(Buffer.from(bytes));
  }

  /** Like `readSamples`, it returns how far it got. It leaves what may be the start of a key for the next chunk. */
  private readUpToSamples(bytes: Buffer, from: number): number {
    const key = bytes.indexOf(VALUES_KEY, from);
    const keyStart = key < 0 ? Math.max(from, bytes.length - VALUES_KEY.length) : key;
    this.passOn(bytes.subarray(from, keyStart));
    if (key < 0) return keyStart;
    const keyEnd = key + VALUES_KEY.length;
    const following = bytes.toString('latin1', keyEnd, keyEnd + LONGEST_LIST_START);
    const listStart = LIST_START.exec(following)?.[0];
    if (listStart) {
      this.rest.write(EMPTY_LIST);
      this.isInSamples = true;
      return keyEnd + listStart.length;
    }
    if (following.length < LONGEST_LIST_START) return key;
    this.passOn(bytes.subarray(key, keyEnd));
    return keyEnd;
  }

  /** Reads samples such as `[1767225600.125,"1"]`, up to the end of their list or the last whole one in the chunk. */
  private readSamples(bytes: Buffer, from: number): number {
    const end = bytes.lastIndexOf(CLOSE_LIST) + 1;
    let position = from;
    for (; position < end; position++) {
      if (bytes[position] === CLOSE_LIST) {
        this.isInSamples = false;
        return position + 1;
      }
      if (bytes[position] !== OPEN_LIST) continue;
      const time = this.readNumber(bytes, position + 1, COMMA);
      position = this.numberEnd;
      while (position < end && bytes[position] !== QUOTE) position++;
      const value = this.readNumber(bytes, position + 1, QUOTE);
      position = this.numberEnd;
      while (position < end && bytes[position] !== CLOSE_LIST) position++;
      if (position >= end || Number.isNaN(time)) throw new SyntaxError('a bad sample');
      this.add(time, value);
    }
    return position;
  }

  /** Plain decimals are read here. Anything else, such as `-1`, `NaN`, `1e-07` or one of 17 digits, takes the slow way. */
  private readNumber(bytes: Buffer, from: number, closing: number): number {
    let digits = 0;
    let divisor = 0;
    for (let position = from; ; position++) {
      const byte = bytes[position] as number;
      if (byte >= ZERO && byte <= ZERO + 9) {
        digits = digits * 10 + (byte - ZERO);
        divisor *= 10;
      } else if (byte === POINT) {
        divisor = 1;
      } else if (byte === closing && position - from <= EXACT_DIGITS) {
        this.numberEnd = position;
        return divisor > 1 ? digits / divisor : digits;
      } else {
        this.numberEnd = bytes.indexOf(closing, position);
        if (this.numberEnd < 0) throw new SyntaxError('a bad sample');
        return parseNumber(bytes.toString('latin1', from, this.numberEnd).trim());
      }
    }
  }

  private add(time: number, value: number): void {
    if (this.count === this.times.length) {
      const { times, values } = this;
      this.times = new Uint32Array(2 * this.count);
      this.values = new Float64Array(2 * this.count);
      this.times.set(times);
      this.values.set(values);
    }
    this.times[this.count] = time;
    this.values[this.count++] = value;
  }
}
