export function isUrl(text: string, protocols = ['http:', 'https:']): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, host } = new URL(text);
  return protocols.includes(protocol) && host !== '';
}

/** Percent-encodes one segment of a path, and also the brackets that would end a Markdown link. */
export function pathSegment(text: string): string {
  return encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '')).replace(
    /[()'!*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** The path of an absolute URL, still percent-encoded. */
export function pathOf(url: string): string {
  return /^https?:\/\/[^/]*([^?#]*)/.exec(url)?.[1] ?? '/';
}

/** Undoes percent-encoding. Text with a percent sign that starts no escape was typed plainly, and stays as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
