import type { ErrorHandler, NotFoundHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { AppError, toAppError } from '../lib/errors.ts';
import { type BadgeData, errorBadgeData } from '../publishing/badges.ts';
import { type AppContext, type AppEnv, MEDIA } from '../server/context.ts';
import type { HintedError } from './error-hint.ts';
import { errorJson } from './json.ts';
import { shortLabel } from './parameters.ts';
import { renderBadge } from './render.ts';
import { asStyle, type BadgeStyle } from './style.ts';

/** A hint is drawn after the message, and is in the tooltip. The badge's accessible name is the message alone. */
function renderErrorBadge(data: BadgeData, { hint }: HintedError, style: BadgeStyle): string {
  if (!hint) return renderBadge(data, style);
  return renderBadge({ ...data, message: `${data.message}; ${hint}` }, style).replace(`; ${hint}"`, '"');
}

function errorResponse(c: AppContext, error: AppError, defaultStyle: BadgeStyle): Response {
  const subject = c.get('subject');
  const isImage = subject.kind === 'image';
  // GitHub's image proxy and shields.io throw away anything but a 200, and would show a broken image in its place.
  const needsSuccess = isImage || /^shields/i.test(c.req.header('user-agent') ?? '');
  const status = needsSuccess && error.status !== 429 && error.status !== 405 ? 200 : error.status;
  if (!isImage) return c.body(errorJson(subject.label, error), status, { 'Content-Type': MEDIA.json });

  const ownLabel = subject.format === 'badge' ? c.req.query('label') : undefined;
  const style = asStyle(c.req.query('style')) ?? asStyle(subject.style) ?? defaultStyle.style;
  const data = errorBadgeData(ownLabel === undefined ? subject.label : shortLabel(ownLabel), error);
  return c.body(renderErrorBadge(data, error, { style, scale: defaultStyle.scale }), status, {
    'Content-Type': MEDIA.svg,
  });
}

/** Turns any error into a badge: an SVG for an image's URL, and shields.io's JSON for any other. */
export function errorHandler(defaultStyle: BadgeStyle): ErrorHandler<AppEnv> {
  return (error, c) => {
    if (!(error instanceof HTTPException)) return errorResponse(c, toAppError(error), defaultStyle);
    // Hono's own middleware throws these, with the answer that it wants sent.
    const response = error.getResponse();
    c.error = undefined;
    return c.newResponse(response.body, response);
  };
}

/** Any path has a GET route, if only the one that says Not Found, so Hono finds none only for another method. */
export function wrongMethodHandler(defaultStyle: BadgeStyle): NotFoundHandler<AppEnv> {
  return (c) => {
    const error = new AppError('method_not_allowed');
    c.header('Allow', 'GET, HEAD');
    c.error = error;
    return errorResponse(c, error, defaultStyle);
  };
}
