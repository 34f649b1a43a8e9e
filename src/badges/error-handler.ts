// Turns an error into what its client can show: a badge for an image, a page for a browser, and JSON for the rest.
import type { ErrorHandler, NotFoundHandler } from 'hono';
import { html } from 'hono/html';
import { HTTPException } from 'hono/http-exception';
import { pageLayout } from '../drawing/page.ts';
import { AppError, InvalidParameterError, toAppError } from '../lib/errors.ts';
import { errorBadgeData } from '../publishing/badges.ts';
import { type AppContext, type AppEnv, MEDIA, type Subject } from '../server/context.ts';
import type { Clients } from '../server/protection/clients.ts';
import { errorJson } from './json.ts';
import { renderBadge } from './render.ts';
import { asStyle, type BadgeStyle } from './style.ts';

const ERROR_PAGE = pageLayout('main{padding-block:4rem;text-align:center}main p{margin-top:.75rem}', '');
const ADVICE: Record<number, string> = {
  404: 'There is nothing at this address.',
  429: 'Too much has been asked for from your address. Wait a moment, and then reload.',
  503: 'This page cannot be shown right now. Wait a moment, and then reload.',
};

/** Only a graph's errors may have a hint, since shields.io refuses JSON with a key that it does not know. */
function hintOf(error: AppError): string | undefined {
  return error instanceof InvalidParameterError ? error.hint : undefined;
}

/** A hint is drawn after the message, and is in the tooltip. The badge's accessible name is the message alone. */
function renderErrorBadge(label: string, error: AppError, style: BadgeStyle): string {
  const [data, hint] = [errorBadgeData(label, error), hintOf(error)];
  if (!hint) return renderBadge(data, style);
  return renderBadge({ ...data, message: `${data.message}; ${hint}` }, style).replace(`; ${hint}"`, '"');
}

function renderErrorPage({ status, phrase }: AppError, root: string): string {
  const advice = ADVICE[status] ?? 'Something went wrong on this site. Its log says what.';
  const body = html`<main><h1>${phrase}</h1><p class="muted">${advice}</p><p><a href="${root || './'}">Back to the front page</a></p></main>`;
  return ERROR_PAGE.render(phrase, body);
}

/** An image or JSON that exists keeps its own kind of error, since some programs ask for HTML whatever they fetch. */
function wantsPage(c: AppContext, { kind, isForProgram, mayBePage }: Subject): boolean {
  return (mayBePage || (kind === 'page' && !isForProgram)) && /\btext\/html\b/i.test(c.req.header('accept') ?? '');
}

function jsonResponse(c: AppContext, error: AppError, status: AppError['status'] | 200): Response {
  return c.body(errorJson(c.get('subject').label, error.phrase, hintOf(error)), status, { 'content-type': MEDIA.json });
}

export function errorHandler(defaultStyle: BadgeStyle, clients: Clients): ErrorHandler<AppEnv> {
  return (thrown, c) => {
    if (thrown instanceof HTTPException) {
      // Hono's own middleware throws these, with the answer that it wants sent.
      const response = thrown.getResponse();
      c.error = undefined;
      return c.newResponse(response.body, response);
    }
    const error = toAppError(thrown);
    const subject = c.get('subject');
    if (wantsPage(c, subject)) {
      return c.body(renderErrorPage(error, clients.rootFrom(c.req.url)), error.status, ERROR_PAGE.headers);
    }
    const isImage = subject.kind === 'image';
    // GitHub's image proxy and shields.io throw away anything but a 200, and would show a broken image in its place.
    const needsSuccess = isImage || /^shields/i.test(c.req.header('user-agent') ?? '');
    const status = needsSuccess && error.status !== 429 ? 200 : error.status;
    if (!isImage) return jsonResponse(c, error, status);

    const style = asStyle(c.req.query('style')) ?? asStyle(subject.style) ?? defaultStyle.style;
    const badge = renderErrorBadge(subject.label, error, { style, scale: defaultStyle.scale });
    return c.body(badge, status, { 'content-type': MEDIA.svg });
  };
}

/** Any path has a GET route, if only the one that says Not Found, so Hono finds none only for another method. */
export const wrongMethodHandler: NotFoundHandler<AppEnv> = (c) => {
  const error = new AppError('method_not_allowed');
  c.header('Allow', 'GET, HEAD');
  c.error = error;
  return jsonResponse(c, error, error.status);
};
