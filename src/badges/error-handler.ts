import type { ErrorHandler, NotFoundHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { AppError, toAppError } from '../lib/errors.ts';
import { type AppContext, type AppEnv, MEDIA, type Subject } from '../server/context.ts';
import type { Entry } from './entry.ts';
import { errorJson } from './json.ts';
import { shortLabel } from './parameters.ts';
import { errorBadgeData, renderBadge } from './render.ts';
import { asStyle, type BadgeStyle } from './style.ts';

interface Options {
  entries: ReadonlyMap<string, Entry>;
  cards: ReadonlyMap<string, unknown>;
  badgeStyle: BadgeStyle;
}

const IMAGE_ROUTE = /^(badges|graphs|status)\//;
const IMAGE_FORMATS = ['badge', 'svg', 'chart'];
const JSON_FORMATS = ['json', 'shields', 'endpoint'];

/** /cards/… is also where a family named `cards` has its members, which are JSON. */
function isCardPath(path: string, { entries, cards }: Options): boolean {
  if (!path.startsWith('cards/') || cards.size === 0) return false;
  return entries.get('cards')?.each === undefined || cards.has(path.slice('cards/'.length));
}

/** For a request that reached no handler: it fits no route, or it was refused on the way. */
function guessSubject(c: AppContext, error: AppError, options: Options): Subject {
  const path = c.req.path.slice(1);
  const format = c.req.query('format') ?? '';
  const isImageRoute = IMAGE_ROUTE.test(path) || isCardPath(path, options);
  const looksLikeImage = IMAGE_FORMATS.includes(format) || (isImageRoute && !JSON_FORMATS.includes(format));
  const isImage = looksLikeImage && error.code !== 'method_not_allowed';
  const fitsNoRoute = error.code === 'not_found' || error.code === 'method_not_allowed';
  const label = fitsNoRoute ? path : path.replace(IMAGE_ROUTE, '');
  const entry = fitsNoRoute ? undefined : options.entries.get(label.split('/')[0] as string);
  return {
    kind: isImage ? 'image' : 'data',
    label,
    style: entry?.style.style,
    metric: entry?.name ?? 'unknown',
    format: isImage ? 'badge' : 'json',
  };
}

function errorResponse(c: AppContext, error: AppError, options: Options): Response {
  const subject = c.get('subject') ?? guessSubject(c, error, options);
  c.set('subject', subject);
  const isImage = subject.kind === 'image';
  // GitHub's image proxy and shields.io throw away anything but a 200, and would show a broken image in its place.
  const needsSuccess = isImage || /^shields/i.test(c.req.header('user-agent') ?? '');
  const status = needsSuccess && error.status !== 429 && error.status !== 405 ? 200 : error.status;
  if (!isImage) return c.body(errorJson(subject.label, error), status, { 'Content-Type': MEDIA.json });

  const ownLabel = subject.format === 'badge' ? c.req.query('label') : undefined;
  const style = asStyle(c.req.query('style')) ?? asStyle(subject.style) ?? options.badgeStyle.style;
  const data = errorBadgeData(ownLabel === undefined ? subject.label : shortLabel(ownLabel), error);
  return c.body(renderBadge(data, { style, scale: options.badgeStyle.scale }), status, { 'Content-Type': MEDIA.svg });
}

/** Turns any error into a badge: an SVG for an image's URL, and shields.io's JSON for any other. */
export function errorHandler(options: Options): ErrorHandler<AppEnv> {
  return (error, c) => {
    if (!(error instanceof HTTPException)) return errorResponse(c, toAppError(error), options);
    // Hono's own middleware throws these, with the answer that it wants sent.
    const response = error.getResponse();
    c.error = undefined;
    return c.newResponse(response.body, response);
  };
}

/** Every route is a GET route, so other methods end up here too. */
export function notFoundHandler(options: Options): NotFoundHandler<AppEnv> {
  return (c) => {
    const isRead = c.req.method === 'GET' || c.req.method === 'HEAD';
    const error = new AppError(isRead ? 'not_found' : 'method_not_allowed');
    if (!isRead) c.header('Allow', 'GET, HEAD');
    c.error = error;
    return errorResponse(c, error, options);
  };
}
