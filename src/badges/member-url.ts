// How a URL names a family's member: as a last segment, or as `?member=`.
import * as z from 'zod';
import { pathSegment } from '../lib/url.ts';
import { type AppContext, parseQuery } from '../server/context.ts';
import { textParameter } from '../server/parameters.ts';
import type { NamedQuery } from './entry.ts';

/** Browsers resolve `.` and `..`, nginx and Envoy decode a slash, and Traefik can be set to refuse the others. */
const UNSAFE_IN_PATH = /[/\\;%?#]|^\.\.?$/;

const memberParameters = z.object({ member: textParameter });

/** The URL of an entry, or of one member of it, without the route's prefix. It survives any proxy. */
export function memberUrl(name: string, member: string | undefined): string {
  if (member === undefined) return pathSegment(name);
  // A comma needs no escape, and a member of two labels is easier to read with it.
  const encoded = pathSegment(member).replaceAll('%2C', ',');
  return `${pathSegment(name)}${UNSAFE_IN_PATH.test(member) ? '?member=' : '/'}${encoded}`;
}

/** The member that the request asks for. Only a family reads the parameter, and the path wins over it. */
export function askedMember(c: AppContext, item: NamedQuery | undefined): string | undefined {
  return c.req.param('member') ?? (item?.each === undefined ? undefined : parseQuery(c, memberParameters).member);
}
