import { Hono } from 'hono/tiny';
import type { AppContext, AppEnv } from '../server/context.ts';
import type { WarnThrottled } from '../server/logger.ts';
import type { Entry } from './config.ts';
import { type EntryMember, queryBadge } from './entry-badge.ts';
import { memberName, requireFound } from './family.ts';
import { parseBadgeFormat } from './parameters.ts';
import { type Format, requireFormat } from './publication.ts';
import { badgeResponse, formatSubject } from './respond.ts';
import type { OnMistake } from './value.ts';

type Entries = ReadonlyMap<string, Entry>;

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

/** /badges/NAME and /badges/NAME/MEMBER. */
export function badgeRoutes(
  { entries }: { entries: Entries },
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  return new Hono<AppEnv>().get('/badges/:name/:member?', async (c) => {
    const format = parseBadgeFormat(c);
    const which = findEntry(c, entries, c.req.param('name'), format);
    const isSvg = format === 'badge';
    const onMistake = logMistakes(which.entry, warnThrottled);
    const badge = await queryBadge(which, c.get('queries'), { withTrend: isSvg, onMistake });
    if (isSvg && showsIconAlone(which.entry)) badge.data.label = '';
    return badgeResponse(c, badge, format);
  });
}
