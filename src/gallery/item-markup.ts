import { html } from 'hono/html';
import { imageUrl, PHONE_MEDIA, phoneUrl, type Snippet, snippetsFor } from '../badges/snippets.ts';
import type { Style } from '../badges/style.ts';
import type { Markup } from '../drawing/page.ts';
import { formatDuration } from '../lib/duration.ts';
import { searchText } from '../publishing/gallery-items.ts';
import type { Address } from '../server/protection/clients.ts';
import type { Item } from './catalogue.ts';

export interface ItemContext extends Address {
  /** What links from the page to the site's root start with. */
  root: string;
  style?: Style;
  /** The window that was chosen for graphs. */
  last?: string;
}

function preview(item: Item, { root, style, base }: ItemContext): Markup {
  const { listing, title, size, shieldsPath } = item;
  const url = imageUrl(item, root, style);
  if (!url) {
    const note = base.startsWith('https:') ? 'Served through shields.io only' : 'JSON only; embedding it needs https';
    return html`<a class="preview" href="${root + shieldsPath}">${note}</a>`;
  }
  const dimensions = size && html` width="${size.width}" height="${size.height}"`;
  const image = html`<img loading="lazy" src="${url}"${dimensions} alt="${title} ${listing.section.noun}">`;
  const forPhones = phoneUrl(item, root);
  const picture = forPhones
    ? html`<picture><source media="${PHONE_MEDIA}" srcset="${forPhones}">${image}</picture>`
    : image;
  return html`<a class="preview" href="${url}">${picture}</a>`;
}

function snippetField([kind, text]: Snippet, { title }: Item): Markup {
  return html`<div class="snippet"><label>${kind}<input readonly value="${text}"></label><button type="button" class="needs-script" aria-label="Copy ${kind} for ${title}">Copy</button></div>`;
}

/** Says why a graph did not follow the window switch. */
function windowNote({ listing: { maxDuration }, look }: Item, { last }: ItemContext): Markup | undefined {
  if (!last || !maxDuration || look?.last) return undefined;
  return html` <span class="muted">(${formatDuration(maxDuration)} at most)</span>`;
}

export function itemMarkup(item: Item, context: ItemContext): Markup {
  const snippets = snippetsFor(item, context.base, context.style);
  const caption = html`<span class="caption">${item.title}</span>`;
  const about =
    snippets.length === 0
      ? caption
      : html`<details><summary>${caption}${windowNote(item, context)}</summary>${snippets.map((one) => snippetField(one, item))}</details>
<button type="button" class="quick needs-script" aria-label="Copy ${item.title}" title="Copy as Markdown">Copy</button>`;
  return html`<li data-search="${searchText(item)}" data-path="${item.imagePath}">${preview(item, context)}<div class="about">${about}</div></li>`;
}
