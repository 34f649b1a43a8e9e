// With the `u` flag, the surrogate range matches only a surrogate that lacks its other half.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to find
const FORBIDDEN_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Drops the characters that XML forbids: a single one makes a browser refuse the whole SVG. */
export function cleanText(text: string): string {
  return text.replace(FORBIDDEN_IN_XML, '');
}

export function escapeMarkup(text: string): string {
  return cleanText(text).replace(/[&<>"']/g, (character) => ENTITIES[character] as string);
}

/** For terminals, where a label could otherwise move the cursor or forge a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** At most `limit` characters, the last being an ellipsis if any were cut. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const characters = Array.from(text.slice(0, 2 * limit + 2));
  return characters.length <= limit ? text : `${characters.slice(0, limit - 1).join('')}…`;
}

/** At most `limit` characters, with an ellipsis in place of any that were cut from the middle. */
export function shortenMiddle(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const half = Math.floor((limit - 1) / 2);
  return cleanText(`${text.slice(0, half)}…${text.slice(-half)}`);
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|1)$/i.test(text)) return true;
  return /^(false|no|0)$/i.test(text) ? false : undefined;
}

function naturalKey(text: string): string {
  return text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, '0'));
}

function compareText(left: string, right: string): number {
  return Number(left > right) - Number(left < right);
}

/** Puts node2 before node10, without the megabytes that loading a collator costs. */
export function naturalOrder(left: string, right: string): number {
  return compareText(naturalKey(left), naturalKey(right));
}
