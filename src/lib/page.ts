import { createHash } from 'node:crypto';
import { html, raw } from 'hono/html';
import { cleanText } from './text.ts';

/** What `html` gives. Anything else that is put into it is escaped. */
export type Markup = ReturnType<typeof html>;

export interface PageKind {
  contentSecurityPolicy: string;
  render(title: string, body: Markup, head?: Markup): string;
}

const SHARED_STYLE = `
:root{color-scheme:light dark;--page:#f6f7f9;--card:#fff;--well:#f1f3f6;--line:#dde1e7;--text:#1b2029;--muted:#565f6d;--accent:#0b5fd0;--on-accent:#fff;--good:#17753a;--warn:#8f5a00;--bad:#c2202c;--shadow:0 1px 2px #1b20290f}
@media (prefers-color-scheme:dark){:root{--page:#0b0e13;--card:#141922;--well:#0d1117;--line:#29303c;--text:#e6ebf2;--muted:#9aa5b4;--accent:#6cb0ff;--on-accent:#08121f;--good:#4ecb71;--warn:#e8b445;--bad:#ff7b78;--shadow:none}}
*{box-sizing:border-box}[hidden]{display:none!important}
body{margin:0 auto;max-width:68rem;padding:2.5rem 1.25rem 3rem;background:var(--page);color:var(--text);font:15px/1.5 system-ui,-apple-system,"Segoe UI",Roboto,"Liberation Sans",sans-serif}
h1,h2,h3,p,ul{margin:0;padding:0;overflow-wrap:anywhere}ul{list-style:none}
h1{font-size:1.75rem;line-height:1.2;letter-spacing:-.02em}
h2{margin:2rem 0 .75rem;font-size:.8rem;letter-spacing:.06em;text-transform:uppercase;color:var(--muted)}
h3{font-size:.95rem;font-weight:600}
a{color:var(--accent)}:focus-visible{outline:2px solid var(--accent);outline-offset:2px}
header{display:flex;flex-wrap:wrap;gap:.5rem 1rem;align-items:baseline;justify-content:space-between;margin-bottom:1.5rem}
footer{margin-top:2.5rem;text-align:center;font-size:.85rem}
.muted,footer{color:var(--muted)}
.card{background:var(--card);border:1px solid var(--line);border-radius:12px;box-shadow:var(--shadow)}
.unseen{position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)}
@media (max-width:36rem){body{padding:1.5rem 1rem}}`;

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 0 1 2.5V8c0 4 3 6.8 7 8 4-1.2 7-4 7-8V2.5z" fill="#e6522c"/><path d="m3.5 9 2.5-3 2.5 4 4-5" fill="none" stroke="#fff" stroke-width="1.5"/></svg>',
)}`;

function hashSource(content: string): string {
  return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
}

export function faviconLink(url: string = ICON): Markup {
  return html`<link rel="icon" href="${url}">`;
}

/** Style and script are inline, so a page needs no route of its own for them. The policy allows just these two, by hash. */
export function pageKind(ownStyle: string, script: string): PageKind {
  const style = SHARED_STYLE + ownStyle;
  return {
    contentSecurityPolicy: `default-src 'none'; img-src 'self' data:; connect-src 'self'; style-src ${hashSource(style)}; script-src ${hashSource(script)}; base-uri 'none'; form-action 'self'`,
    render(title, body, head = faviconLink()) {
      const page = html`<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1"><title>${title}</title>${head}
<style>${raw(style)}</style></head><body>${body}<script type="module">${raw(script)}</script></body></html>`;
      return cleanText(String(page));
    },
  };
}
