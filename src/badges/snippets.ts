import { cleanText, escapeMarkup } from '../lib/text.ts';
import type { GalleryItem } from '../publishing/gallery-items.ts';
import type { Style } from './style.ts';

export type Snippet = [kind: string, text: string];

/** The URL with those of the parameters that have a value. */
export function withParameters(url: string, parameters: Record<string, string | undefined>): string {
  const pairs = Object.entries(parameters).filter((pair): pair is [string, string] => Boolean(pair[1]));
  return pairs.length > 0 ? `${url}${url.includes('?') ? '&' : '?'}${new URLSearchParams(pairs)}` : url;
}

/** Undefined for an item that is served only as JSON. */
export function imageUrl({ imagePath, look }: GalleryItem, base: string, style: Style | undefined): string | undefined {
  return imagePath && withParameters(base + imagePath, look ?? { style });
}

/** shields.io reads only from https addresses. */
function shieldsUrl({ shieldsPath }: GalleryItem, base: string, style: Style | undefined): string | undefined {
  if (!shieldsPath || !base.startsWith('https:')) return undefined;
  return withParameters(`https://img.shields.io/endpoint?url=${encodeURIComponent(base + shieldsPath)}`, { style });
}

function markdownImage(alt: string, url: string): string {
  return `![${cleanText(alt)
    .replace(/\s+/g, ' ')
    .replace(/[\\[\]<>`*_&]/g, '\\$&')}](${url})`;
}

function htmlImage(alt: string, url: string): string {
  return `<img src="${escapeMarkup(url)}" alt="${escapeMarkup(alt)}">`;
}

/** Safari does not pass the page's colour scheme into an SVG, so two URLs are surer than theme=auto. */
function htmlPicture({ title, imagePath, look }: GalleryItem, base: string): string {
  const urlIn = (theme: string): string => withParameters(base + imagePath, { ...look, theme });
  const dark = `<source media="(prefers-color-scheme: dark)" srcset="${escapeMarkup(urlIn('dark'))}">`;
  return `<picture>${dark}${htmlImage(title, urlIn('light'))}</picture>`;
}

/** Markdown comes first. There are none if nothing can draw the item. `base` ends in a slash. */
export function snippetsFor(item: GalleryItem, base: string, style: Style | undefined): Snippet[] {
  const viaShields = shieldsUrl(item, base, style);
  const url = imageUrl(item, base, style) ?? viaShields;
  if (!url) return [];
  const snippets: Snippet[] = [
    ['Markdown', markdownImage(item.title, url)],
    ['HTML', htmlImage(item.title, url)],
  ];
  if (viaShields) snippets.push(['shields.io', viaShields]);
  if (item.look) snippets.push(['Light and dark', htmlPicture(item, base)]);
  return snippets;
}
