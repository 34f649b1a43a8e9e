// An icon from a file beside the config. It is only ever embedded as an image, where a browser runs no script and
// loads nothing else.
import { readFileSync, statSync } from 'node:fs';
import { OperatorError } from '../lib/errors.ts';
import type { IconFile } from './icons.ts';

/** Every badge with the icon carries a copy. */
export const MAX_ICON_BYTES = 32 * 1024;
/** Drawing a PNG badge unpacks the icon, and a small file can hold a huge picture. */
export const MAX_ICON_SIDE = 512;

const PNG_SIGNATURE = '89504e470d0a1a0a';
const PNG_HEADER_BYTES = 24;

function pngType(bytes: Buffer): string | undefined {
  if (bytes.length < PNG_HEADER_BYTES || bytes.toString('hex', 0, 8) !== PNG_SIGNATURE) return undefined;
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (Math.max(width, height) <= MAX_ICON_SIDE) return 'image/png';
  throw new OperatorError(
    `it is ${width} by ${height} pixels, and an icon may be ${MAX_ICON_SIDE} by ${MAX_ICON_SIDE}`,
  );
}

function svgType(bytes: Buffer): string | undefined {
  const text = bytes.toString().trim();
  if (!text.startsWith('<') || !/<svg[\s>]/.test(text) || /<html[\s>]/i.test(text)) return undefined;
  if (text.includes('http://www.w3.org/2000/svg')) return 'image/svg+xml';
  throw new OperatorError('browsers would not draw it; add xmlns="http://www.w3.org/2000/svg" to its <svg> tag');
}

/** Throws an OperatorError for a file that is no usable icon, and Node's own error for one that cannot be read. */
export function readIconFile(location: string): IconFile {
  const stats = statSync(location);
  if (!stats.isFile() && !stats.isDirectory()) throw new OperatorError('it is no regular file');
  if (stats.isFile() && stats.size > MAX_ICON_BYTES) {
    throw new OperatorError(
      `it has ${Math.ceil(stats.size / 1024)} KiB, and an icon may have ${MAX_ICON_BYTES / 1024}`,
    );
  }
  const bytes = readFileSync(location);
  // The content decides, and not the name, so that a wrong path cannot publish some other file.
  const type = pngType(bytes) ?? svgType(bytes);
  if (!type) throw new OperatorError('it is neither an SVG nor a PNG');
  return { set: 'file', dataUrl: `data:${type};base64,${bytes.toString('base64')}` };
}
