import { Hono } from 'hono/tiny';
import type { AppContext, AppEnv, Subject } from '../server/context.ts';
import { type NameAndEnding, splitEnding } from '../server/endings.ts';
import { route } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';
import type { Entry, FamilyLabels } from './config.ts';
import { queryBadge } from './entry-badge.ts';
import { askedMember, memberName, membersOf, requireFound } from './family.ts';
import { DEEPER_PATH, imageNotFound } from './not-found.ts';
import { asksForPng, BADGE_ENDINGS, type BadgeEnding, type BadgeFormat, parseBadgeFormat } from './parameters.ts';
import { badgeResponse, formatSubject, pngBadgeResponse } from './respond.ts';
import type { OnMistake } from './value.ts';
import { type Format, requireFormat } from './visibility.ts';

type Entries = ReadonlyMap<string, Entry>;

/** The subject of a request for an entry, which need not exist. */
export function entrySubject(entries: Entries, name: string, member: string | undefined, format: Format): Subject {
  const entry = entries.get(name);
  return {
    ...formatSubject(format),
    label: memberName(name, member),
    style: entry?.style.style,
    metric: entry?.name ?? 'unknown',
    maxAge: entry?.maxAge,
  };
}

/** Throws unless the entry exists and publishes the format. */
export function requireEntry(entries: Entries, name: string, member: string | undefined, format: Format): Entry {
  const entry = requireFound(entries.get(name), member);
  requireFormat(entry.visibility, format);
  return entry;
}

export function logMistakes(name: string, warnThrottled: WarnThrottled): OnMistake {
  return (detail) => warnThrottled('a badge lost its colour', { entry: name, detail });
}

/** An icon stands in for a missing title. A member keeps its label, which tells it from its siblings. */
function showsIconAlone({ style, title, each }: Entry): boolean {
  return style.icon !== undefined && title === undefined && each === undefined;
}

/** What the URL asks for. A file ending is taken off the name where that is the last segment. */
function readUrl(
  c: AppContext,
  entries: Entries,
): NameAndEnding<BadgeEnding> & { member?: string; format: BadgeFormat } {
  const segment = c.req.param('name') as string;
  const isWhole = (name: string): boolean =>
    entries.has(name) && (entries.get(name)?.each === undefined || Boolean(c.req.query('member')));
  const { name, ending } = splitEnding(segment, c.req.param('member') === undefined ? BADGE_ENDINGS : [], isWhole);
  return { name, ending, member: askedMember(c, entries.get(name)), format: parseBadgeFormat(c) };
}

/** The member in the path's last segment. Only the query's result tells whether `.svg` is part of its name. */
async function memberInPath(
  c: AppContext,
  entry: Entry,
  isImage: boolean,
): Promise<NameAndEnding<BadgeEnding> | undefined> {
  const segment = c.req.param('member');
  if (segment === undefined) return undefined;
  // Begun here, so that the two queries run side by side and share one deadline.
  if (isImage && entry.sparkline) void c.get('queries').tryQuery(entry.sparkline);
  const { samples } = await c.get('queries').query(entry.query);
  const members = membersOf(samples, entry.each as FamilyLabels);
  return splitEnding(segment, BADGE_ENDINGS, (name) => members.has(name));
}

/** /badges/NAME and /badges/NAME/MEMBER, each also with `.svg` or `.png`. */
export function badgeRoutes(
  { entries }: { entries: Entries },
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  function describe(c: AppContext): Subject {
    const { name, member, format } = readUrl(c, entries);
    return entrySubject(entries, name, member, format);
  }

  async function serve(c: AppContext): Promise<Response> {
    const { name, ending, member, format } = readUrl(c, entries);
    const entry = requireEntry(entries, name, member, format);
    const isImage = format === 'badge';
    const inPath = await memberInPath(c, entry, isImage);
    const options = { withTrend: isImage, onMistake: logMistakes(name, warnThrottled) };
    const badge = await queryBadge({ entry, member: inPath?.name ?? member }, c.get('queries'), options);
    if (isImage && showsIconAlone(entry)) badge.data.label = '';
    return asksForPng(c, inPath?.ending ?? ending) ? pngBadgeResponse(c, badge) : badgeResponse(c, badge, format);
  }

  return new Hono<AppEnv>()
    .get('/badges/:name/:member?', route(describe, serve))
    .get(`/badges/${DEEPER_PATH}`, imageNotFound);
}
