import { once } from 'node:events';
import { crc32, createDeflate } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const RGBA_8_BITS = [8, 6, 0, 0, 0];

function uint32(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer).swap32();
}

function chunk(type: string, data: Buffer): Buffer[] {
  return [uint32(data.length), Buffer.from(type), data, uint32(crc32(data, crc32(type)))];
}

/** Rows as PNG wants them: each after a filter byte of 0, and with colours that are not multiplied by their alpha. */
export function toScanlines(pixels: Buffer, width: number): Buffer {
  for (let alphaAt = 3; alphaAt < pixels.length; alphaAt += 4) {
    const alpha = pixels[alphaAt] as number;
    if (alpha === 255 || alpha === 0) continue;
    for (let at = alphaAt - 3; at < alphaAt; at++) pixels[at] = Math.round(((pixels[at] as number) * 255) / alpha);
  }
  const rowLength = 4 * width;
  const lines = Buffer.alloc(pixels.length + pixels.length / rowLength);
  for (let row = 0; row * rowLength < pixels.length; row++) {
    pixels.copy(lines, row * (rowLength + 1) + 1, row * rowLength, (row + 1) * rowLength);
  }
  return lines;
}

/** resvg's own encoder runs on the event loop, and needs the whole picture at once. zlib does neither. */
export async function encodePng(
  width: number,
  height: number,
  bands: AsyncIterable<Buffer>,
): Promise<Buffer<ArrayBuffer>> {
  const header = Buffer.concat([uint32(width, height), Buffer.from(RGBA_8_BITS)]);
  const pieces = [SIGNATURE, ...chunk('IHDR', header)];
  const deflate = createDeflate({ level: 3 }).on('data', (data: Buffer) => pieces.push(...chunk('IDAT', data)));
  try {
    for await (const scanlines of bands) await new Promise((resolve) => deflate.write(scanlines, resolve));
    await once(deflate.end(), 'end');
  } finally {
    deflate.destroy();
  }
  return Buffer.concat([...pieces, ...chunk('IEND', Buffer.alloc(0))]);
}
