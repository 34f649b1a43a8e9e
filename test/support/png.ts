import { crc32, inflateSync } from 'node:zlib';
import { expect } from 'vitest';

/** Decodes one of our own PNGs, and checks its checksums. `colorAt` gives a pixel as RGBA in hex. */
export function readPng(png) {
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  const data = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const chunk = png.subarray(at + 4, at + 8 + png.readUInt32BE(at));
    expect(png.readUInt32BE(at + 4 + chunk.length)).toBe(crc32(chunk));
    if (chunk.toString('latin1', 0, 4) === 'IDAT') data.push(chunk.subarray(4));
  }
  const [lines, size] = [inflateSync(Buffer.concat(data)), [png.readUInt32BE(16), png.readUInt32BE(20)]];
  expect(lines.length).toBe(size[1] * (4 * size[0] + 1));
  return { size, colorAt: (x, y) => lines.subarray(y * (4 * size[0] + 1) + 1 + 4 * x).toString('hex', 0, 4) };
}
