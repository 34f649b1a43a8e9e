import { html, raw } from 'hono/html';
import { snippetsFor, withParameters } from '../badges/snippets.ts';
import { faviconLink, type Markup, pageLayout, previewTags } from '../drawing/page.ts';
import { groupBy } from '../lib/group-by.ts';
import { sum } from '../lib/numbers.ts';
import { plural } from '../lib/text.ts';
import type { GallerySection } from '../publishing/gallery-items.ts';
import type { Catalogue, Item, ListedItems } from './catalogue.ts';
import type { Choices } from './choices.ts';
import { type ItemContext, itemMarkup } from './item-markup.ts';
import script from './page.browser.js?raw';
import css from './page.css?raw';
import type { GalleryConfig } from './schema.ts';
import type { ResultPage } from './search.ts';

export const GALLERY_PAGE = pageLayout(css, script);

/** `export` replaces an index.html only if it has this, and so is not the user's own. */
export const GENERATOR = '<meta name="generator" content="promshield">';

export interface GalleryContent extends Catalogue, ResultPage {
  siteTitle?: string;
  form: Markup;
  /** The other pages. Their paths are relative to the root. */
  links: { title: string; path: string }[];
  hasFavicon: boolean;
}

export type GalleryRequest = ItemContext & Partial<Choices>;

function countOf(lists: ListedItems[]): number {
  return sum(lists.map(({ count }) => count));
}

function describeCounts(lists: ListedItems[]): string {
  return [...groupBy(lists, ({ listing }) => listing.section)]
    .filter(([, own]) => countOf(own) > 0)
    .map(([{ noun }, own]) => plural(countOf(own), noun))
    .join(', ');
}

function section({ heading, layout }: GallerySection, items: Item[], request: GalleryRequest): Markup {
  // Cards and graphs bring their own frames. Badges share one.
  const classes = layout === 'badges' ? 'badges card' : layout;
  return html`<section><h2>${heading}</h2><ul class="${classes}">${items.map((item) => itemMarkup(item, request))}</ul></section>`;
}

/** A paragraph for each section. The script writes the same again when it filters. */
function allMarkdown(sections: Item[][], request: GalleryRequest): Markup {
  const paragraphs = sections.map((items) =>
    items.flatMap((item) => snippetsFor(item, request)[0]?.[1] ?? []).join('\n'),
  );
  const markdown = paragraphs.filter(Boolean).join('\n\n');
  return html`<details id="all"><summary>Everything above, as Markdown</summary><textarea readonly autocomplete="off" rows="8" aria-label="Everything above, as Markdown">${markdown}</textarea></details>`;
}

function pager({ page, pages }: ResultPage, { q, style, theme, last }: GalleryRequest): Markup | undefined {
  if (pages <= 1) return undefined;
  const link = (to: number, text: string): Markup | undefined => {
    if (to < 1 || to > pages) return undefined;
    return html`<a href="${withParameters('', { q, style, theme, last, page: String(to) })}">${text}</a>`;
  };
  return html`<nav class="pages" aria-label="Pages">${link(page - 1, 'Previous')}<span>Page ${page} of ${pages}</span>${link(page + 1, 'Next')}</nav>`;
}

function results(content: GalleryContent, request: GalleryRequest): Markup {
  const { items, lists, missing } = content;
  const sections = groupBy(items, ({ listing }) => listing.section);
  const guessedBase = request.isBaseGuessed ? request.base : '';
  const isPartial = items.length < countOf(lists);
  return html`<div id="results" data-guessed-base="${guessedBase}" data-root="${request.root}" data-page="${content.page}"${isPartial ? ' data-partial' : ''}>
${[...sections].map(([part, own]) => section(part, own, request))}
<p id="nothing" class="note muted"${items.length > 0 ? ' hidden' : ''}>Nothing to show.</p>
${missing.length > 0 && html`<p class="note muted">Prometheus did not list ${missing.join(', ')}. Reload to try again.</p>`}
${pager(content, request)}${allMarkdown([...sections.values()], request)}</div>`;
}

export function renderGallery(content: GalleryContent, request: GalleryRequest): string {
  const { siteTitle, lists, form, links, hasFavicon } = content;
  const body = html`<header><div class="heading"><h1>${siteTitle ?? 'Gallery'}</h1><p class="muted">${describeCounts(lists)}</p></div>
<div class="actions">${links.map(({ title, path }) => html`<a href="${request.root + path}">${title}</a>`)}
<button type="button" id="copy-all" class="needs-script" aria-label="Copy all" title="Copy everything on this page as Markdown">Copy all</button></div></header>
<main>${form}${results(content, request)}<p id="announcement" class="unseen" role="status"></p></main>
<footer>Published by promshield</footer>`;
  const icon = faviconLink(hasFavicon ? `${request.root}favicon.ico` : undefined);
  const title = siteTitle ? `Gallery · ${siteTitle}` : 'Gallery';
  const preview = previewTags(title, 'Live badges, cards and graphs, each with text to paste into a README.');
  return GALLERY_PAGE.render(title, body, html`${raw(GENERATOR)}${icon}${preview}`);
}

const HINT =
  '<p>Nothing is listed here. To list an entry, give it <code>hidden: false</code> in the config. <code>hideAll: false</code> lists all under <code>metrics</code>.</p>';

/** The hint is the same whatever is hidden. A gallery that was turned off needs none. */
export function blankPage({ enabled }: GalleryConfig): string {
  const head = '<meta name="viewport" content="width=device-width,initial-scale=1"><title>promshield</title>';
  return `<!doctype html><html lang="en">${head}${GENERATOR}<p>page intentionally blank</p>${enabled ? HINT : ''}</html>`;
}
