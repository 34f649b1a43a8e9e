/** A config or a secret starts with an ASCII character, so a zero byte beside it shows UTF-16 even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** The text with plain line ends and no byte-order mark, and the offset of the first thing in it that is no text. */
export function decode(bytes: Uint8Array): { text: string; brokenAt?: number } {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    // Files that were joined together, or saved twice, have marks further in.
    .replace(/^\ufeff+/gm, '');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return { text, brokenAt: Math.max(0, text.indexOf('\ufffd')) };
  }
  return text.includes('\0') ? { text, brokenAt: text.indexOf('\0') } : { text };
}
