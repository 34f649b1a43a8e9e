import { cleanText, escapeMarkup } from '../lib/text.ts';
import type { GalleryItem } from '../publishing/gallery-items.ts';
import type { ExportFile } from '../publishing/published.ts';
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

/** Where a snippet's images are. */
export interface Place {
  /** It ends in a slash. */
  base: string;
  style?: Style;
  /** For an exported folder: the file that holds the answer to each path. */
  files?: ReadonlyMap<string, string>;
}

type Look = Record<string, string | undefined>;

/** Undefined for an item that is served only as JSON, or that the folder lacks. */
export function imageUrl(
  { imagePath, look }: GalleryItem,
  { base, style, files }: Place,
  more?: Look,
): string | undefined {
  const path = imagePath && withParameters(imagePath, { ...(look ?? { style }), ...more });
  const found = path && files ? files.get(path) : path;
  return found && base + found;
}

/** shields.io reads only from https addresses. */
function shieldsUrl({ shieldsPath }: GalleryItem, { base, style }: Place): string | undefined {
  if (!shieldsPath || !base.startsWith('https:')) return undefined;
  return withParameters(`https://img.shields.io/endpoint?url=${encodeURIComponent(base + shieldsPath)}`, { style });
}

function pngUrl(item: GalleryItem, place: Place): string | undefined {
  if (place.files || !item.imagePath) return undefined;
  return imageUrl({ ...item, imagePath: item.imagePath.replace(/\?|$/, '.png$&') }, place);
}

export function markdownImage(alt: string, url: string): string {
  return `![${cleanText(alt)
    .replace(/\s+/g, ' ')
    .replace(/[\\[\]<>`*_&]/g, '\\$&')}](${url})`;
}

function htmlImage(alt: string, url: string): string {
  return `<img src="${escapeMarkup(url)}" alt="${escapeMarkup(alt)}">`;
}

/** One image of a `<picture>`. The last has no `media`. */
interface Source {
  media?: string;
  look: Look;
  /** What its exported file has after its name. */
  suffix: string;
}

/**
 * Safari does not pass the page's colour scheme into an SVG, so for theme=auto each scheme gets a URL. The first source
 * that matches wins. The wide dark one leads, so that a site which forces its own scheme never enlarges a phone's.
 */
function sourcesOf({ look, ownTheme, phoneLook }: GalleryItem): Source[] {
  const forPhones = (name: string, theme: Look, phoneMedia: string): Source[] =>
    phoneLook ? [{ media: phoneMedia, look: { ...theme, ...phoneLook }, suffix: `${name}~phone` }] : [];
  if ((look?.theme ?? ownTheme) !== 'auto') return [...forPhones('', {}, PHONE_MEDIA), { look: {}, suffix: '' }];
  const [light, dark] = [{ theme: 'light' }, { theme: 'dark' }];
  return [
    { media: phoneLook ? `${DARK_MEDIA} and ${WIDE_MEDIA}` : DARK_MEDIA, look: dark, suffix: '~dark' },
    ...forPhones('~dark', dark, DARK_MEDIA),
    ...forPhones('~light', light, PHONE_MEDIA),
    { look: light, suffix: '~light' },
  ];
}

function sourceTag(media: string, url: string): string {
  return `<source media="${media}" srcset="${escapeMarkup(url)}">`;
}

/** A `<picture>` around the item's Markdown, which still shows where HTML is not allowed. */
export function markdownPicture(item: GalleryItem, place: Place): string {
  const tags = sourcesOf(item).map(({ media = WIDE_MEDIA, look }) =>
    sourceTag(media, imageUrl(item, place, look) as string),
  );
  return `<picture>${tags.join('')}${markdownImage(item.title, imageUrl(item, place) as string)}</picture>`;
}

/** Undefined where one image serves all. */
function htmlPicture(item: GalleryItem, place: Place): string | undefined {
  const sources = sourcesOf(item).map(({ media, look }) => ({ media, url: imageUrl(item, place, look) }));
  if (sources.length === 1 || sources.some(({ url }) => !url)) return undefined;
  const tags = sources.map(({ media, url = '' }) => (media ? sourceTag(media, url) : htmlImage(item.title, url)));
  return `<picture>${tags.join('')}</picture>`;
}

/** What `export` writes of a card or a graph: the image, and those of its `<picture>`. `file` has no ending. */
export function pictureFiles(item: GalleryItem, file: string): ExportFile[] {
  const sources = [{ look: {}, suffix: '' }, ...sourcesOf(item).filter(({ suffix }) => suffix !== '')];
  return sources.map(({ look, suffix }) => ({
    file: `${file}${suffix}.svg`,
    url: imageUrl(item, { base: '/' }, look) as string,
  }));
}

/** Markdown comes first. There are none if nothing can draw the item. */
export function snippetsFor(item: GalleryItem, place: Place): Snippet[] {
  const viaShields = shieldsUrl(item, place);
  const url = imageUrl(item, place) ?? viaShields;
  if (!url) return [];
  const texts = {
    Markdown: markdownImage(item.title, url),
    HTML: htmlImage(item.title, url),
    'shields.io': viaShields,
    'PNG address': pngUrl(item, place),
    'HTML for light, dark and phones': htmlPicture(item, place),
  };
  return Object.entries(texts).filter((snippet): snippet is Snippet => snippet[1] !== undefined);
}
