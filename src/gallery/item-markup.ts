import { html } from 'hono/html';
import { imageUrl, PHONE_MEDIA, type Place, type Snippet, snippetsFor } from '../badges/snippets.ts';
import type { Markup } from '../drawing/page.ts';
import { formatDuration } from '../lib/duration.ts';
import { searchText } from '../publishing/gallery-items.ts';
import type { Address } from '../server/protection/clients.ts';
import type { Item } from './catalogue.ts';

export interface ItemContext extends Address, Place {
  /** What links from the page to the site's root start with. */
  root: string;
  /** It changes with the config. Previews have it in their URLs, so that no browser shows one from before an edit. */
  version?: string;
  /** The window that was chosen for graphs. */
  last?: string;
}

function preview(item: Item, context: ItemContext): Markup {
  const { root, base, version: v } = context;
  const place = { ...context, base: root };
  const { listing, title, size, shieldsPath } = item;
  const url = imageUrl(item, place);
  if (!url) {
    const note = base.startsWith('https:') ? 'Served through shields.io only' : 'JSON only; embedding it needs https';
    return html`<a class="preview" href="${root + shieldsPath}">${note}</a>`;
  }
  const dimensions = size && html` width="${size.width}" height="${size.height}"`;
  const image = html`<img loading="lazy" src="${imageUrl(item, place, { v })}"${dimensions} alt="${title} ${listing.section.noun}">`;
  const forPhones = item.phoneLook && imageUrl(item, place, { ...item.phoneLook, v });
  const picture = forPhones
    ? html`<picture><source media="${PHONE_MEDIA}" srcset="${forPhones}">${image}</picture>`
    : image;
  return html`<a class="preview" href="${url}">${picture}</a>`;
}

function snippetField([kind, text]: Snippet, { title }: Item): Markup {
  return html`<div class="snippet"><label>${kind}<input readonly autocomplete="off" value="${text}"></label><button type="button" class="needs-script" aria-label="Copy ${kind} for ${title}">Copy</button></div>`;
}

/** Says why a graph did not follow the window switch. */
function windowNote({ listing: { maxDuration }, look }: Item, { last }: ItemContext): Markup | undefined {
  if (!last || !maxDuration || look?.last) return undefined;
  return html` <span class="muted">(${formatDuration(maxDuration)} at most)</span>`;
}

export function itemMarkup(item: Item, context: ItemContext): Markup {
  const snippets = snippetsFor(item, context);
  const caption = html`<span class="caption">${item.title}</span>`;
  const about =
    snippets.length === 0
      ? caption
      : html`<details><summary>${caption}${windowNote(item, context)}</summary>${snippets.map((one) => snippetField(one, item))}</details>
<button type="button" class="quick needs-script" aria-label="Copy ${item.title}" title="Copy as Markdown">Copy</button>`;
  return html`<li data-search="${searchText(item)}" data-path="${item.imagePath ?? item.shieldsPath}">${preview(item, context)}<div class="about">${about}</div></li>`;
}
