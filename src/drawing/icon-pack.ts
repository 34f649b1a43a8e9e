import { openSync, readSync } from 'node:fs';

// A pack is the number of icons, then an index record for each in the order of their names, then their path data.
// A record is a name padded with spaces, and the offset and length of its data. Numbers have 32 bits, little-endian.
const HEADER_BYTES = 4;
const NAME_BYTES = 64;
const RECORD_BYTES = NAME_BYTES + 8;

/** Makes a pack from path data by name. Names are ASCII. */
export function packIcons(icons: ReadonlyMap<string, string>): Buffer {
  const names = [...icons.keys()].sort();
  const index = Buffer.alloc(HEADER_BYTES + names.length * RECORD_BYTES);
  index.writeUInt32LE(names.length);
  const paths: Buffer[] = [];
  let offset = index.length;
  for (const [position, name] of names.entries()) {
    if (name.length > NAME_BYTES) throw new RangeError(`the icon name ${name} has over ${NAME_BYTES} characters`);
    const path = Buffer.from(icons.get(name) as string);
    const record = index.subarray(HEADER_BYTES + position * RECORD_BYTES);
    record.write(name.padEnd(NAME_BYTES));
    record.writeUInt32LE(offset, NAME_BYTES);
    record.writeUInt32LE(path.length, NAME_BYTES + 4);
    paths.push(path);
    offset += path.length;
  }
  return Buffer.concat([index, ...paths]);
}

function nameIn(record: Buffer): string {
  return record.toString('latin1', 0, NAME_BYTES).trimEnd();
}

/** Reads icons from a pack by offset, and keeps none of it in memory: importing either icon set costs over 30 MB. */
export class IconPack {
  private readonly descriptor: number;
  private readonly count: number;

  constructor(private readonly file: string) {
    this.descriptor = openSync(file, 'r');
    this.count = this.read(0, HEADER_BYTES).readUInt32LE();
  }

  /** The icon's path data, by a binary search of the index. */
  find(name: string): string | undefined {
    let low = 0;
    let high = this.count - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const record = this.recordAt(middle);
      const found = nameIn(record);
      if (found === name)
        return this.read(record.readUInt32LE(NAME_BYTES), record.readUInt32LE(NAME_BYTES + 4)).toString();
      if (found < name) low = middle + 1;
      else high = middle - 1;
    }
    return undefined;
  }

  names(): string[] {
    const index = this.read(HEADER_BYTES, this.count * RECORD_BYTES);
    return Array.from({ length: this.count }, (_, position) => nameIn(index.subarray(position * RECORD_BYTES)));
  }

  private recordAt(position: number): Buffer {
    return this.read(HEADER_BYTES + position * RECORD_BYTES, RECORD_BYTES);
  }

  private read(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    if (readSync(this.descriptor, bytes, 0, length, offset) < length) throw new Error(`${this.file} is cut short`);
    return bytes;
  }
}
