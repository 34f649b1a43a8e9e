// What a visitor can choose in the gallery: in its URL, and in the form that writes that URL.
import { html, raw } from 'hono/html';
import { STYLES, type Style } from '../badges/style.ts';
import type { Markup } from '../drawing/page.ts';
import { PALETTE_OF_THEME, THEME_NAMES } from '../drawing/themes.ts';
import { formatDuration, parseDuration } from '../lib/duration.ts';
import { type GalleryListing, OFFERED_WINDOWS } from '../publishing/gallery-items.ts';
import { choiceParameter, parameter } from '../server/parameters.ts';
import type { ParsedQuery } from '../server/route.ts';
import type { Item } from './catalogue.ts';

const LONGEST_FILTER = 64;
/** The other names are kromgo's, and stand for light or dark. */
const THEMES = THEME_NAMES.filter(
  (name) => ['auto', 'light', 'dark'].includes(name) || !['light', 'dark'].includes(PALETTE_OF_THEME[name]),
);

export const GALLERY_PARAMETERS = {
  q: parameter((text) => text.trim().slice(0, LONGEST_FILTER)).default(''),
  style: choiceParameter(STYLES),
  theme: choiceParameter(THEMES),
  last: choiceParameter(OFFERED_WINDOWS),
  page: parameter((text) => Math.trunc(Number(text)) || undefined).default(1),
  /** The page's script sends this where the browser sees another scheme than the server guessed. */
  scheme: choiceParameter(['http', 'https']),
};

export type Choices = ParsedQuery<typeof GALLERY_PARAMETERS>;

function allows(maxDuration: number | undefined, window: string): boolean {
  return (parseDuration(window) as number) <= (maxDuration ?? 0);
}

/** The item as chosen. A graph that does not allow the window keeps its own. */
export function withLook(item: Item, { theme, last }: Choices): Item {
  if (!item.look) return item;
  return { ...item, look: { last: last && allows(item.listing.maxDuration, last) ? last : undefined, theme } };
}

interface Menu {
  name: 'style' | 'theme' | 'last';
  label: string;
  values: readonly string[];
  /** The value that the config gives each of the items that this menu changes. */
  configured: string[];
}

/** The choice that changes nothing is named after what the items have, where they all have the same. */
function menuMarkup({ name, label, values, configured }: Menu, choices: Choices): Markup | undefined {
  if (values.length === 0 || configured.length === 0) return undefined;
  const unchanged = new Set(configured).size === 1 ? (configured[0] as string) : 'each its own';
  const chosen = choices[name] ?? unchanged;
  const options = (values.includes(unchanged) ? values : [unchanged, ...values]).map(
    (text) => html`<option${text === unchanged && raw(' value=""')}${text === chosen && ' selected'}>${text}</option>`,
  );
  return html`<label>${label}<select name="${name}">${options}</select></label>`;
}

function windowText(milliseconds: number): string {
  return OFFERED_WINDOWS.find((window) => parseDuration(window) === milliseconds) ?? formatDuration(milliseconds);
}

function menusFor(listings: GalleryListing[], defaultStyle: Style): Menu[] {
  const badges = listings.filter(({ section }) => section.layout === 'badges');
  const looks = listings.flatMap(({ configured }) => configured ?? []);
  return [
    {
      name: 'style',
      label: 'Badge style',
      values: STYLES,
      configured: badges.map(({ configured }) => configured?.style ?? defaultStyle),
    },
    { name: 'theme', label: 'Theme', values: THEMES, configured: looks.flatMap(({ theme }) => theme ?? []) },
    {
      name: 'last',
      label: 'Graph window',
      values: OFFERED_WINDOWS.filter((window) => listings.some(({ maxDuration }) => allows(maxDuration, window))),
      configured: looks.flatMap(({ last }) => (last === undefined ? [] : windowText(last))),
    },
  ];
}

function filterField(filter: string): Markup {
  return html`<input type="search" name="q" value="${filter}" placeholder="Filter by name" aria-label="Filter by name" maxlength="${LONGEST_FILTER}">`;
}

export function choiceForm(listings: GalleryListing[], choices: Choices, defaultStyle: Style = 'flat'): Markup {
  const menus = menusFor(listings, defaultStyle).map((menu) => menuMarkup(menu, choices));
  return html`<form role="search" autocomplete="off">${filterField(choices.q)}${menus}<noscript><button>Apply</button></noscript></form>`;
}

/** For a page without a server, where only the script can filter. */
export function filterForm(): Markup {
  return html`<form role="search" class="needs-script" autocomplete="off">${filterField('')}</form>`;
}
