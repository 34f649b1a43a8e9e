import { html } from 'hono/html';
import { type GalleryItem, snippetsFor, styled } from '../badges/snippets.ts';
import { STYLES, type Style } from '../badges/style.ts';
import { faviconLink, type Markup, pageLayout } from '../lib/page.ts';
import { plural } from '../lib/text.ts';
import type { Address } from '../server/clients.ts';
import script from './page.browser.js?raw';
import css from './page.css?raw';

const PAGE_SIZE = 120;

export const GALLERY_PAGE = pageLayout(css, script);

export interface GalleryRequest extends Address {
  style?: Style;
  filter: string;
  page: number;
}

export interface GalleryContent {
  items: GalleryItem[];
  /** Families whose members Prometheus did not list in time. */
  unlisted: string[];
  hasStatus: boolean;
  hasFavicon: boolean;
}

function searchText({ name, title }: GalleryItem): string {
  return `${name} ${title}`.toLowerCase();
}

function preview({ title, imagePath, size }: GalleryItem, { root, style }: GalleryRequest): Markup {
  if (!imagePath) return html`<span class="muted">Served through shields.io only</span>`;
  if (!size) return html`<img loading="lazy" src="${styled(root + imagePath, style)}" alt="${title} badge">`;
  return html`<img loading="lazy" src="${root + imagePath}" width="${size.width}" height="${size.height}" alt="${title} graph">`;
}

function card(item: GalleryItem, request: GalleryRequest): Markup {
  const snippets = snippetsFor(item, request.base, request.style);
  const buttons = snippets.map(
    ([kind]) => html`<button type="button" aria-label="Copy ${kind} for ${item.name}">${kind}</button>`,
  );
  const fields = snippets.map(([kind, text]) => html`<label>${kind}<input readonly value="${text}"></label>`);
  return html`<li class="card" data-search="${searchText(item)}"><div class="preview">${preview(item, request)}</div>
<div class="about"><h3><a href="${request.root + (item.imagePath ?? item.shieldsPath)}">${item.name}</a></h3>
<div class="copy"><span aria-hidden="true">Copy</span>${buttons}</div><details><summary>Snippets</summary>${fields}</details></div></li>`;
}

function section(heading: string, items: GalleryItem[], request: GalleryRequest): Markup | undefined {
  if (items.length === 0) return undefined;
  return html`<section><h2>${heading}</h2><ul class="cards ${heading.toLowerCase()}">${items.map((one) => card(one, request))}</ul></section>`;
}

function controls({ style, filter }: GalleryRequest): Markup {
  const choices = [undefined, ...STYLES].map(
    (one) =>
      html`<label><input type="radio" name="style" value="${one}"${one === style ? ' checked' : ''}>${one ?? 'as configured'}</label>`,
  );
  return html`<form role="search"><input type="search" name="q" value="${filter}" placeholder="Filter by name" aria-label="Filter by name" maxlength="64">
<fieldset><legend class="unseen">Badge style</legend>${choices}</fieldset><noscript><button>Apply</button></noscript></form>`;
}

function pager(page: number, pages: number, { style, filter }: GalleryRequest): Markup | undefined {
  if (pages <= 1) return undefined;
  const link = (to: number, text: string): Markup | undefined => {
    const query = new URLSearchParams({ ...(filter && { q: filter }), ...(style && { style }), page: String(to) });
    return to >= 1 && to <= pages ? html`<a href="?${query.toString()}">${text}</a>` : undefined;
  };
  return html`<nav class="pages" aria-label="Pages">${link(page - 1, 'Previous')}<span>Page ${page} of ${pages}</span>${link(page + 1, 'Next')}</nav>`;
}

export function renderGallery(
  { items, unlisted, hasStatus, hasFavicon }: GalleryContent,
  request: GalleryRequest,
): string {
  const matching = items.filter((item) => searchText(item).includes(request.filter.toLowerCase()));
  const pages = Math.ceil(matching.length / PAGE_SIZE);
  const page = Math.max(1, Math.min(pages, request.page));
  const shown = matching.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  const graphCount = items.filter(({ size }) => size).length;
  const counts = [plural(items.length - graphCount, 'badge'), ...(graphCount > 0 ? [plural(graphCount, 'graph')] : [])];

  const body = html`<header><div><h1>Gallery</h1><p class="muted">${counts.join(' and ')}, live from Prometheus. Copy one into your README.</p></div>
${hasStatus && html`<a href="${request.root}status">Status page</a>`}</header>
<main>${controls(request)}
<div id="results" data-guessed-base="${request.isBaseGuessed ? request.base : ''}"${shown.length < items.length ? ' data-partial' : ''}>
${section(
  'Badges',
  shown.filter(({ size }) => !size),
  request,
)}${section(
  'Graphs',
  shown.filter(({ size }) => size),
  request,
)}
<p id="nothing" class="note muted"${shown.length > 0 ? ' hidden' : ''}>Nothing to show.</p>
${unlisted.length > 0 && html`<p class="note muted">Prometheus did not list the members of ${unlisted.join(', ')}. Reload to try again.</p>`}
${pager(page, pages, request)}</div><p id="announcement" class="unseen" role="status"></p></main>
<footer>Published by promshield</footer>`;
  return GALLERY_PAGE.render('Gallery', body, hasFavicon ? faviconLink(`${request.root}favicon.ico`) : undefined);
}

export const BLANK_PAGE =
  '<!doctype html><html lang="en"><title>promshield</title><p>page intentionally blank</p></html>';
