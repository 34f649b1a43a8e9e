const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');
/** `{"data": {"result": [` */
const SERIES_DEPTH = 3;
/** What can be passed over: inside a string, inside a series with its lists and plain strings, and around the series. */
const IN_STRING = /[^"\\]*/y;
const IN_SERIES = /(?:[^"{}]+|"[^"\\]*")*/y;
const AROUND_SERIES = /[^"{}[\]]*/y;
/** What stands between two series. */
const SEPARATOR = /^\s*,\s*$/;

/**
 * Hands over a reply's series one at a time as they arrive. Parsed whole, a 4 MB reply takes some 30 MB of heap.
 * Only brackets and quotes are followed here; JSON.parse does the validating.
 */
export class ReplySplitter {
  private readonly envelope: Buffer[] = [];
  private item: Buffer[] | undefined;
  private depth = 0;
  private isInList = false;
  private isInString = false;
  private isEscaped = false;
  /** Bytes held and not yet handed over. */
  heldBytes = 0;
  seriesCount = 0;
  /** How many pieces of `envelope` came before the first series. */
  private headLength = 0;

  constructor(private readonly onSeries: (series: unknown) => void) {}

  write(chunk: Buffer): void {
    const text = chunk.toString('latin1');
    let from = 0;
    for (let index = this.nextMark(text, 0); index < chunk.length; index = this.nextMark(text, index + 1)) {
      const byte = chunk[index];
      if (this.isInString) {
        if (this.isEscaped) this.isEscaped = false;
        else if (byte === BACKSLASH) this.isEscaped = true;
        else if (byte === QUOTE) this.isInString = false;
      } else if (byte === QUOTE) {
        this.isInString = true;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (this.depth === SERIES_DEPTH - 1) this.isInList = byte === OPEN_LIST;
        if (this.depth === SERIES_DEPTH && this.isInList && byte === OPEN_OBJECT) {
          this.keep(chunk.subarray(from, index));
          this.dropSeparator();
          this.item = [];
          from = index;
        }
        this.depth++;
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        this.depth--;
        if (this.depth !== SERIES_DEPTH || !this.item) continue;
        this.keep(chunk.subarray(from, index + 1));
        this.handOver(this.item);
        from = index + 1;
      }
    }
    this.keep(chunk.subarray(from));
  }

  /** The reply without its series. Throws if it is no JSON. */
  end(): unknown {
    return JSON.parse(Buffer.concat(this.envelope).toString());
  }

  /** The next byte that can change the state. A loop over every byte would cost a README's first view 30 ms to compile. */
  private nextMark(text: string, from: number): number {
    if (this.isEscaped || from >= text.length) return from;
    const outsideString = this.item ? IN_SERIES : AROUND_SERIES;
    const passedOver = this.isInString ? IN_STRING : outsideString;
    passedOver.lastIndex = from;
    passedOver.test(text);
    return passedOver.lastIndex;
  }

  private keep(bytes: Buffer): void {
    this.heldBytes += bytes.length;
    if (this.item) this.item.push(bytes);
    // A copy, because a view of one comma would keep its whole chunk alive.
    else this.envelope.push(Buffer.from(bytes));
  }

  /** Forgets the comma before a series, so that nothing is held for the series that have been handed over. */
  private dropSeparator(): void {
    if (this.seriesCount === 0) {
      this.headLength = this.envelope.length;
      return;
    }
    const between = Buffer.concat(this.envelope.splice(this.headLength));
    if (!SEPARATOR.test(between.toString())) throw new SyntaxError('something else stands among the series');
    this.heldBytes -= between.length;
  }

  private handOver(pieces: Buffer[]): void {
    const bytes = pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces);
    this.item = undefined;
    this.heldBytes -= bytes.length;
    this.seriesCount++;
    this.onSeries(JSON.parse(bytes.toString()));
  }
}
