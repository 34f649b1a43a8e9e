import type { AppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';

export type Body = string | Buffer;

export const MEDIA = {
  svg: 'image/svg+xml; charset=utf-8',
  png: 'image/png',
  json: 'application/json; charset=utf-8',
  html: 'text/html; charset=utf-8',
  text: 'text/plain; charset=utf-8',
};

/** One thing that can be published, in one format. The server and `export` both go through this. */
export interface View {
  contentType: string;
  maxAge: number;
  /** For a page that has a style or a script. */
  contentSecurityPolicy?: string;
  /** Asks for what it needs, and returns how to draw it. Drawing is skipped while the results stay the same. */
  prepare(inquiry: QueryContext): Promise<() => Body | Promise<Body>>;
  /** For a view that can say in its own format why it has nothing to show. */
  explain?(failure: AppError): Body;
}

export function fixedView(contentType: string, maxAge: number, body: Body): View {
  return { contentType, maxAge, prepare: async () => () => body };
}
