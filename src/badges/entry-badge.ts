import type { Picture } from '../prometheus/picture-query.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type Sample, sameLabels } from '../prometheus/series.ts';
import type { Summary } from '../prometheus/summary.ts';
import type { BadgeData } from '../publishing/badges.ts';
import type { Badge } from './badge-route.ts';
import type { Entry } from './config.ts';
import { membersOf, memberText, ownSeries } from './family.ts';
import { badgeDataOf, evaluate, type OnMistake } from './value.ts';
import { publicLabels } from './visibility.ts';

/** An entry, or one member of it if it is a family. */
export interface EntryMember {
  entry: Entry;
  member?: string;
}

export function titleOf(entry: Entry, sample: Sample | undefined): string {
  const value = memberText(entry, sample);
  if (!entry.memberTitle || !sample) return entry.title ?? value ?? entry.name;
  return evaluate(entry.memberTitle, { value: value ?? '', result: sample.value, labels: sample.labels });
}

/** What the badge says for these samples, which are the whole result of the entry's query. */
export function entryData(which: EntryMember, samples: Sample[], onMistake: OnMistake): BadgeData {
  const [sample] = ownSeries(which.entry, samples, which.member);
  return badgeDataOf(which.entry.valueFormat, titleOf(which.entry, sample), sample, onMistake);
}

/** The past of the series that the badge shows. Where there is only one, it is taken even if its labels have changed. */
function trendOf(
  { entry, member }: EntryMember,
  { labels }: BadgeData,
  past: Picture | undefined,
): Summary | undefined {
  if (!past || !labels) return undefined;
  const candidates =
    entry.each === undefined ? past.series : (membersOf(past.series, entry.each).get(member ?? '') ?? []);
  return candidates.length === 1 ? candidates[0] : candidates.find((one) => sameLabels(one.labels, labels));
}

/** Queries an entry, and its sparkline if that is wanted. A sparkline that fails is left out. */
export async function queryBadge(
  which: EntryMember,
  queries: QueryContext,
  { withTrend, onMistake }: { withTrend: boolean; onMistake: OnMistake },
): Promise<Badge> {
  const { name, query, sparkline, visibility, style, maxAge } = which.entry;
  const pastQuery = withTrend && sparkline ? queries.tryQuery(sparkline) : undefined;
  const { samples } = await queries.query(query);
  const data = entryData(which, samples, onMistake);
  const trend = trendOf(which, data, await pastQuery);
  const labels = data.labels && publicLabels(visibility, 'details', data.labels);
  return { id: name, data: { ...data, labels }, style, trend, maxAge };
}
