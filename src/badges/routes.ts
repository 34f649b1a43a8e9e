import { Hono } from 'hono/tiny';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { AppEnv, Subject } from '../server/context.ts';
import { textParameter } from '../server/parameters.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';
import { type Badge, badgeRoute, DEEPER_PATH, imageNotFound } from './badge-route.ts';
import type { Entry } from './config.ts';
import { type EntryMember, queryBadge } from './entry-badge.ts';
import { askedMember, isFound, memberName, requireFound } from './family.ts';
import type { OnMistake } from './value.ts';
import { type Format, requireFormat } from './visibility.ts';

type Entries = ReadonlyMap<string, Entry>;

/** The entry that a URL names, which need not exist. */
export interface AskedEntry {
  name: string;
  member?: string;
}

export function entrySubject(entries: Entries, { name, member }: AskedEntry): Omit<Subject, 'kind' | 'format'> {
  const entry = entries.get(name);
  return {
    item: entry?.name,
    label: memberName(name, member),
    style: entry?.style.style,
    metric: entry?.name ?? 'unknown',
    maxAge: entry?.maxAge,
    priority: 'configured',
  };
}

/** Throws unless the entry exists and publishes the format. */
export function requireEntry(entries: Entries, { name, member }: AskedEntry, format: Format): EntryMember {
  const entry = requireFound(entries.get(name), member);
  requireFormat(entry.visibility, format);
  return { entry, member };
}

export function logMistakes(name: string, warnThrottled: WarnThrottled): OnMistake {
  return (detail) => warnThrottled('a badge lost its colour', { entry: name, detail });
}

/** Only an image has room for the sparkline. */
export function queryInFormat(
  which: EntryMember,
  format: Format,
  queries: QueryContext,
  warnThrottled: WarnThrottled,
): Promise<Badge> {
  const onMistake = logMistakes(which.entry.name, warnThrottled);
  return queryBadge(which, queries, { withTrend: format === 'badge', onMistake });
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
  const entryBadge = badgeRoute({
    parameters: { member: textParameter },
    read(url): AskedEntry {
      const name = url.params.name as string;
      return { name, member: askedMember(url, entries.get(name)) };
    },
    exists: ({ name, member }) => isFound(entries.get(name), member),
    describe: (asked) => entrySubject(entries, asked),
    async serve(asked, { queries }, format) {
      const which = requireEntry(entries, asked, format);
      const badge = await queryInFormat(which, format, queries, warnThrottled);
      if (format === 'badge' && showsIconAlone(which.entry)) badge.data.label = '';
      return badge;
    },
  });
  return new Hono<AppEnv>().get('/badges/:name/:member?', entryBadge).get(`/badges/${DEEPER_PATH}`, imageNotFound);
}
