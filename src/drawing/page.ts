import { createHash } from 'node:crypto';
import { html, raw } from 'hono/html';
import { cleanText } from '../lib/text.ts';
import sharedStyle from './page.css?raw';

/** What `html` gives. Anything else that is put into it is escaped. */
export type Markup = ReturnType<typeof html>;

export interface PageLayout {
  /** Content-Type and Content-Security-Policy. */
  headers: Record<string, string>;
  render(title: string, body: Markup, head?: Markup): string;
}

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 0 1 2.5V8c0 4 3 6.8 7 8 4-1.2 7-4 7-8V2.5z" fill="#e6522c"/><path d="m3.5 9 2.5-3 2.5 4 4-5" fill="none" stroke="#fff" stroke-width="1.5"/></svg>',
)}`;

function hashSource(content: string): string {
  return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
}

export function faviconLink(url: string = ICON): Markup {
  return html`<link rel="icon" href="${url}">`;
}

/** What a chat or a search engine shows of a link. That is kept for days, so it must not tell the present state. */
export function previewTags(title: string, description: string): Markup {
  return html`<meta name="description" content="${description}"><meta property="og:type" content="website">
<meta property="og:title" content="${title}"><meta property="og:description" content="${description}">`;
}

/** Style and script are inline, so a page needs no route of its own for them. The policy allows just these two, by hash. */
export function pageLayout(ownStyle: string, script: string): PageLayout {
  const style = sharedStyle + ownStyle;
  return {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': `default-src 'none'; img-src 'self' data:; connect-src 'self'; style-src ${hashSource(style)}; script-src ${hashSource(script)}; base-uri 'none'; form-action 'self'`,
    },
    render(title, body, head = faviconLink()) {
      // Cloudflare's Rocket Loader would rewrite a script without data-cfasync, and the policy would then block it.
      const page = html`<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1"><title>${title}</title>${head}
<style>${raw(style)}</style></head><body>${body}<script type="module" data-cfasync="false">${raw(script)}</script></body></html>`;
      return cleanText(String(page));
    },
  };
}
