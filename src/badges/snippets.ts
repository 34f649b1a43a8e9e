import { cleanText, escapeMarkup } from '../lib/text.ts';
import type { GalleryItem } from '../publishing/gallery-items.ts';
import type { Style } from './style.ts';

export const PHONE_MEDIA = '(max-width: 600px)';
const WIDE_MEDIA = '(min-width: 601px)';
const DARK_MEDIA = '(prefers-color-scheme: dark)';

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

/** The URL for a phone. Undefined where the usual one is narrow enough. */
export function phoneUrl({ imagePath, look, phoneLook }: GalleryItem, base: string): string | undefined {
  return phoneLook && withParameters(base + imagePath, { ...look, ...phoneLook });
}

/**
 * Safari does not pass the page's colour scheme into an SVG, so a URL for each scheme is surer than theme=auto. The first
 * source that matches wins. The wide dark one leads, so that a site which forces its own scheme never enlarges a phone's.
 */
function htmlPicture(item: GalleryItem, base: string): string {
  const inTheme = (theme: string): GalleryItem => ({ ...item, look: { ...item.look, theme } });
  const [light, dark] = [inTheme('light'), inTheme('dark')];
  const sources = [
    [item.phoneLook ? `${DARK_MEDIA} and ${WIDE_MEDIA}` : DARK_MEDIA, imageUrl(dark, base, undefined)],
    [DARK_MEDIA, phoneUrl(dark, base)],
    [PHONE_MEDIA, phoneUrl(light, base)],
  ];
  const tags = sources.map(([media, url]) => (url ? `<source media="${media}" srcset="${escapeMarkup(url)}">` : ''));
  return `<picture>${tags.join('')}${htmlImage(item.title, imageUrl(light, base, undefined) as string)}</picture>`;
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
  if (item.look) snippets.push(['HTML for light, dark and phones', htmlPicture(item, base)]);
  return snippets;
}
