import { cleanText, escapeMarkup } from '../lib/text.ts';
import type { Style } from './style.ts';

/** Something in the gallery. Paths are relative to the gateway's root, and already percent-encoded. */
export interface GalleryItem {
  name: string;
  title: string;
  imagePath?: string;
  shieldsPath?: string;
  /** Set for a graph. */
  size?: { width: number; height: number };
}

export type Snippet = [kind: string, text: string];

export function styled(url: string, style: Style | undefined): string {
  return style ? `${url}${url.includes('?') ? '&' : '?'}style=${style}` : url;
}

function markdownImage(alt: string, url: string): string {
  return `![${cleanText(alt)
    .replace(/\s+/g, ' ')
    .replace(/[\\[\]<>`*_&]/g, '\\$&')}](${url})`;
}

function htmlImage(alt: string, url: string): string {
  return `<img src="${escapeMarkup(url)}" alt="${escapeMarkup(alt)}">`;
}

/** `base` ends in a slash. */
export function snippetsFor(
  { title, imagePath, shieldsPath, size }: GalleryItem,
  base: string,
  style: Style | undefined,
): Snippet[] {
  const viaShields =
    shieldsPath && styled(`https://img.shields.io/endpoint?url=${encodeURIComponent(base + shieldsPath)}`, style);
  const url = imagePath ? styled(base + imagePath, size ? undefined : style) : (viaShields as string);
  const snippets: Snippet[] = [
    ['Markdown', markdownImage(title, url)],
    ['HTML', htmlImage(title, url)],
  ];
  if (viaShields) snippets.push(['shields.io', viaShields]);
  if (size) {
    // Safari does not pass the page's colour scheme into an SVG, so two URLs are surer than theme=auto.
    const dark = `<source media="(prefers-color-scheme: dark)" srcset="${escapeMarkup(url)}?theme=dark">`;
    snippets.push(['Light and dark', `<picture>${dark}${htmlImage(title, `${url}?theme=light`)}</picture>`]);
  }
  return snippets;
}
