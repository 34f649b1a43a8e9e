import { asStyle } from '../badges/style.ts';
import type { Catalog } from '../config/catalog.ts';
import type { GalleryRequest } from '../gallery/page.ts';
import { AppError, type ErrorCode, InvalidParameterError } from '../lib/errors.ts';
import { WINDOW_NAMES } from '../status/plan.ts';
import type { BadgeSource } from '../views/badge.ts';
import { galleryView } from '../views/gallery.ts';
import { type Fact, overallSource, type StatusCatalog, serviceSource, statusView } from '../views/status.ts';
import { fixedView } from '../views/view.ts';
import { labelOf } from './parameters.ts';
import { badgeFormat, chooseBadge, formatLabel, type Subject, type Target, toTarget } from './target.ts';

export type Address = Pick<GalleryRequest, 'base' | 'isBaseGuessed' | 'root'>;

function pageSubject({ look }: Catalog, label: string, metric: string): Subject {
  return { label, look, isImage: false, metric, format: 'page' };
}

export function galleryTarget(catalog: Catalog, query: URLSearchParams, address: Address): Target {
  const filter = (query.get('q') ?? '').trim().slice(0, 64);
  const request = {
    ...address,
    style: asStyle(query.get('style')),
    filter,
    page: Math.trunc(Number(query.get('page'))) || 1,
  };
  return toTarget(pageSubject(catalog, 'gallery', 'index'), () => ({
    view: galleryView(catalog, request),
    identity: [request],
    isCustom: true,
  }));
}

export function faviconTarget(catalog: Catalog, { contentType, bytes }: NonNullable<Catalog['favicon']>): Target {
  const view = fixedView(contentType, catalog.cache.maxAge, bytes);
  return toTarget(pageSubject(catalog, 'favicon', 'favicon'), () => ({ view, identity: [] }));
}

/** `root` leads from the page's own URL to the gateway's. */
export function statusPageTarget(catalog: StatusCatalog, query: URLSearchParams, root: string): Target {
  const format = (['json', 'text'] as const).find((name) => name === query.get('format')) ?? 'html';
  const faviconUrl = catalog.favicon && `${root}favicon.ico`;
  return toTarget(pageSubject(catalog, 'status', 'status'), () => ({
    view: statusView(catalog, format, faviconUrl),
    identity: [format, faviconUrl],
  }));
}

function statusBadgeTarget(
  { look }: Catalog,
  label: string,
  query: URLSearchParams,
  identity: unknown[],
  source: () => BadgeSource,
): Target {
  const format = badgeFormat(query);
  const style = asStyle(query.get('style')) ?? look.style;
  const subject = {
    label: (format === 'badge' ? labelOf(query) : undefined) ?? label,
    look: { ...look, style },
    isImage: format === 'badge',
    metric: 'status',
    format: formatLabel(format),
  };
  return toTarget(subject, () => chooseBadge(source(), format, query, identity));
}

export function overallTarget(catalog: StatusCatalog, query: URLSearchParams): Target {
  const group = query.get('group') || undefined;
  const target = statusBadgeTarget(catalog, group ?? 'status', query, [group], () => overallSource(catalog, group));
  // A group has any number of spellings.
  return group === undefined ? target : { ...target, isCustom: true };
}

function factOf(kind: Fact['kind'], written: string | undefined): Fact {
  if (kind === 'health' || kind === 'cert') return { kind };
  const window = WINDOW_NAMES.find((name) => name === written);
  if (!window) throw new InvalidParameterError(`window must be one of ${WINDOW_NAMES.join(', ')}`);
  return { kind, window };
}

export function serviceTarget(
  catalog: StatusCatalog,
  query: URLSearchParams,
  id: string,
  kind: Fact['kind'],
  window?: string,
): Target {
  return statusBadgeTarget(catalog, id, query, [id, kind, window], () =>
    serviceSource(catalog, id, factOf(kind, window)),
  );
}

/** For a request that fits no route. It gets an image if its URL looks like one's. */
export function refusedTarget({ look }: Catalog, path: string, query: URLSearchParams, kind: ErrorCode): Target {
  const format = query.get('format') ?? '';
  const isImageRoute = /^\/(badges|graphs|status)\//.test(path) && !['json', 'shields', 'endpoint'].includes(format);
  const isImage = kind === 'not_found' && (isImageRoute || ['badge', 'svg', 'chart'].includes(format));
  return {
    label: path.slice(1),
    look,
    isImage,
    metric: 'unknown',
    format: isImage ? 'badge' : 'json',
    failure: new AppError(kind),
  };
}
