import { AppError } from '../lib/errors.ts';
import type { AppContext, Subject } from '../server/context.ts';
import { route, unknownSubject } from '../server/route.ts';
import { parseBadgeFormat } from './parameters.ts';

export function notFound(): never {
  throw new AppError('not_found');
}

/** A URL among images that names nothing is answered with an image, unless it asks for JSON. */
export function unknownImageSubject(c: AppContext): Subject {
  return unknownSubject(c, parseBadgeFormat(c) === 'badge' ? 'image' : 'data');
}

/** Two or more segments, to put after a prefix. With only one, the path may be that of a family's member. */
export const DEEPER_PATH = ':rest{.*/.+}';

/** For the end of a feature's routes, so that a mistyped URL in a README shows "Not Found" and no broken image. */
export const imageNotFound = route(unknownImageSubject, notFound);
