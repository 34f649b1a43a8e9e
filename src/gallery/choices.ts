// What a visitor can choose in the gallery: in its URL, and in the form that writes that URL.
import { html } from 'hono/html';
import * as z from 'zod';
import { styleParameter } from '../badges/parameters.ts';
import { STYLES } from '../badges/style.ts';
import type { Markup } from '../drawing/page.ts';
import { PALETTE_OF_THEME, THEME_NAMES } from '../drawing/themes.ts';
import { parseDuration } from '../lib/duration.ts';
import type { GalleryListing } from '../publishing/gallery-items.ts';
import { choiceParameter, parameter } from '../server/parameters.ts';
import type { Item } from './catalogue.ts';

const LONGEST_FILTER = 64;
const WINDOWS = ['1h', '6h', '24h', '7d', '30d', '90d'];
/** The other names are kromgo's, and stand for light or dark. */
const THEMES = THEME_NAMES.filter(
  (name) => ['auto', 'light', 'dark'].includes(name) || !['light', 'dark'].includes(PALETTE_OF_THEME[name]),
);

export const galleryParameters = z.object({
  q: parameter((text) => text.trim().slice(0, LONGEST_FILTER)).default(''),
  style: styleParameter,
  theme: choiceParameter(THEMES),
  last: choiceParameter(WINDOWS),
  page: parameter((text) => Math.trunc(Number(text)) || undefined).default(1),
  /** The page's script sends this where the browser sees another scheme than the server guessed. */
  scheme: choiceParameter(['http', 'https']),
});

export type Choices = z.output<typeof galleryParameters>;

function allows(maxDuration: number | undefined, window: string): boolean {
  return (parseDuration(window) as number) <= (maxDuration ?? 0);
}

/** The item as chosen. A graph that does not allow the window keeps its own. */
export function withLook(item: Item, { theme, last }: Choices): Item {
  if (!item.look) return item;
  return { ...item, look: { last: last && allows(item.listing.maxDuration, last) ? last : undefined, theme } };
}

function menu(name: string, label: string, values: readonly string[], chosen: string | undefined): Markup | undefined {
  if (values.length === 0) return undefined;
  const options = values.map((value) => html`<option${value === chosen ? ' selected' : ''}>${value}</option>`);
  return html`<label>${label}<select name="${name}"><option value="">default</option>${options}</select></label>`;
}

function menus(listings: GalleryListing[], { style, theme, last }: Choices): Markup {
  const windows = WINDOWS.filter((window) => listings.some(({ maxDuration }) => allows(maxDuration, window)));
  const hasBadges = listings.some(({ section }) => section.layout === 'badges');
  const hasThemed = listings.some(({ section }) => section.layout !== 'badges');
  return html`<div class="menus">${menu('style', 'Badge style', hasBadges ? STYLES : [], style)}
${menu('theme', 'Theme', hasThemed ? THEMES : [], theme)}${menu('last', 'Graph window', windows, last)}
<noscript><button>Apply</button></noscript></div>`;
}

function filterField(filter: string): Markup {
  return html`<input type="search" name="q" value="${filter}" placeholder="Filter by name" aria-label="Filter by name" maxlength="${LONGEST_FILTER}">`;
}

export function choiceForm(listings: GalleryListing[], choices: Choices): Markup {
  return html`<form role="search">${filterField(choices.q)}${menus(listings, choices)}</form>`;
}

/** For a page without a server, where only the script can filter. */
export function filterForm(): Markup {
  return html`<form role="search" class="needs-script">${filterField('')}</form>`;
}
