import { Hono } from 'hono/tiny';
import type { AppContext, AppEnv } from '../server/context.ts';
import { splitEnding } from '../server/endings.ts';
import type { WarnThrottled } from '../server/logger.ts';
import type { Entry } from './entry.ts';
import { type EntryMember, queryBadge } from './entry-badge.ts';
import { memberName, membersOf, requireFound } from './family.ts';
import { parseBadgeFormat } from './parameters.ts';
import { type Format, requireFormat } from './publication.ts';
import { badgeResponse, formatSubject } from './respond.ts';
import type { OnMistake } from './value.ts';

type Entries = ReadonlyMap<string, Entry>;

const ENDINGS = ['svg'];

/** Sets the request's subject, and gives its entry. Throws unless that exists and publishes the format. */
export function findEntry(c: AppContext, entries: Entries, name: string, format: Format): EntryMember {
  const member = c.req.param('member');
  const found = entries.get(name);
  c.set('subject', {
    ...formatSubject(format),
    label: memberName(name, member),
    style: found?.style.style,
    metric: found?.name ?? 'unknown',
    maxAge: found?.maxAge,
  });
  const entry = requireFound(found, member);
  requireFormat(entry.publication, format);
  return { entry, member };
}

export function logMistakes({ name }: Entry, warnThrottled: WarnThrottled): OnMistake {
  return (detail) => warnThrottled('a badge lost its colour', { entry: name, detail });
}

/** An icon stands in for a missing title. A member keeps its label, which tells it from its siblings. */
function showsIconAlone({ style, title, each }: Entry): boolean {
  return style.icon !== undefined && title === undefined && each === undefined;
}

/** As `findEntry`, where the last segment of the path may have a file ending. */
async function findBadge(c: AppContext, entries: Entries, segment: string, format: Format): Promise<EntryMember> {
  const member = c.req.param('member');
  if (member === undefined) {
    const isSingle = (name: string): boolean => entries.has(name) && entries.get(name)?.each === undefined;
    return findEntry(c, entries, splitEnding(segment, ENDINGS, isSingle).name, format);
  }
  const { entry } = findEntry(c, entries, segment, format);
  // Begun here, so that the two queries run side by side and share one deadline.
  if (format === 'badge' && entry.sparkline) void c.get('queries').tryQuery(entry.sparkline);
  const { samples } = await c.get('queries').query(entry.query);
  const members = membersOf(samples, entry.each as string);
  return { entry, member: splitEnding(member, ENDINGS, (name) => members.has(name)).name };
}

/** /badges/NAME and /badges/NAME/MEMBER, each also with `.svg`. */
export function badgeRoutes(
  { entries }: { entries: Entries },
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  return new Hono<AppEnv>().get('/badges/:name/:member?', async (c) => {
    const format = parseBadgeFormat(c);
    const which = await findBadge(c, entries, c.req.param('name'), format);
    const isSvg = format === 'badge';
    const onMistake = logMistakes(which.entry, warnThrottled);
    const badge = await queryBadge(which, c.get('queries'), { withTrend: isSvg, onMistake });
    if (isSvg && showsIconAlone(which.entry)) badge.data.label = '';
    return badgeResponse(c, badge, format);
  });
}
