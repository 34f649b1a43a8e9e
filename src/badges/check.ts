import { labelsReadFrom } from '../formulas/formula.ts';
import { DAY, formatDuration, SECOND } from '../lib/duration.ts';
import { plural } from '../lib/text.ts';
import { windowQuery } from '../prometheus/queries.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Labels, Sample } from '../prometheus/series.ts';
import { stepFor } from '../prometheus/window.ts';
import type { BadgeData } from '../publishing/badges.ts';
import type { LiveReport } from '../publishing/published.ts';
import type { Entry } from './config.ts';
import { entryData } from './entry-badge.ts';
import { membersOf } from './family.ts';
import type { OnMistake } from './value.ts';
import { listedLabels, publishes, publishesHistory, type Visibility } from './visibility.ts';

const SHOWN_MEMBERS = 10;
const LONGEST_CHECKED_WINDOW = 7 * DAY;
const MAX_CHECKED_SERIES = 1000;

function distinct(names: string[]): string[] {
  return [...new Set(names)].sort();
}

export function describeLabels(names: string[]): string {
  return names.length > 0 ? `publishes labels: ${distinct(names).join(', ')}` : 'publishes no labels';
}

function describeBadge({ message, color }: BadgeData): string {
  return `${JSON.stringify(message)}, ${color ?? 'no colour'}`;
}

/** The labels that can reach the badge's text or colour. `present` are those of the result. */
function labelsInBadge({ valueFormat, memberTitle, each, visibility }: Entry, present: string[]): string[] {
  if (visibility.formats.length === 0) return [];
  const { label, template, valueExpr, colorExpr } = valueFormat;
  const read = [valueExpr ?? template, colorExpr, memberTitle].flatMap((formula) => labelsReadFrom(formula, present));
  return [...read, ...present.filter((name) => name === label || each?.includes(name))];
}

/** Says how much of a query's past is public, and in which form. */
export function describeHistory(visibility: Visibility): string {
  const { maxDuration = 0 } = visibility;
  const length = maxDuration === Infinity ? 'of any length' : `of up to ${formatDuration(maxDuration)}`;
  const asJson = publishes(visibility, 'graph') ? '; graph includes the points as JSON' : '';
  return `publishes its whole history, in windows ${length}${asJson}`;
}

/** Series that have since ended may have labels that today's lack, so a long window is looked at. */
export async function pastSeries(
  promql: string,
  { maxDuration = 0 }: Visibility,
  queries: QueryContext,
): Promise<Labels[]> {
  const length = Math.min(maxDuration, LONGEST_CHECKED_WINDOW);
  const window = { length: Math.ceil(length / SECOND), step: stepFor(length) };
  const { series } = await queries.query(windowQuery(promql, window, MAX_CHECKED_SERIES));
  return series.map(({ labels }) => labels);
}

/** Warns of a `label` or an `each` that no series has, and gives whether there was one. */
function warnOfAbsentLabels({ valueFormat, each }: Entry, samples: Sample[], warn: OnMistake): boolean {
  const names = distinct(samples.flatMap(({ labels }) => Object.keys(labels)));
  const wanted = [['label', valueFormat.label], ...(each ?? []).map((name) => ['each', name])];
  const absent = wanted.filter(([, name]) => name !== undefined && samples.length > 0 && !names.includes(name));
  for (const [key, name] of absent) {
    const hint = key === 'label' ? `; for the badge's left text, write "title: ${name}"` : '';
    warn(`${key} "${name}" is not in the result, which has ${names.join(', ') || 'no labels'}${hint}`);
  }
  return absent.length > 0;
}

export async function checkEntry(entry: Entry, queries: QueryContext, warn: OnMistake): Promise<LiveReport> {
  const { each, visibility } = entry;
  const { samples } = await queries.query(entry.query);
  const lacksLabel = warnOfAbsentLabels(entry, samples, warn);
  const members = each === undefined ? new Map([[undefined, samples]]) : membersOf(samples, each);
  const badges = [...members.keys()].map((member) => ({ member, data: entryData({ entry, member }, samples, warn) }));
  if (!lacksLabel && (badges.length === 0 || badges.some(({ data }) => data.isError))) {
    warn('no data; check the query, or set noData');
  }
  if ([...members.values()].some(({ length }) => length > 1)) {
    warn('several series, of which only the first is shown; aggregate them, or use each');
  }
  if (entry.sparkline) await queries.query(entry.sparkline);

  const current = samples.map(({ labels }) => labels);
  const hasHistory = publishesHistory(visibility);
  const past = hasHistory ? await pastSeries(entry.query.promql, visibility, queries) : [];
  const listed = [...current, ...past].flatMap((labels) => listedLabels(visibility, labels));
  const inBadge = labelsInBadge(entry, current.flatMap(Object.keys));
  const published = [describeLabels([...listed, ...inBadge]), ...(hasHistory ? [describeHistory(visibility)] : [])];
  if (each === undefined && badges[0]) {
    return { summary: `${describeBadge(badges[0].data)}, ${samples.length} series`, details: published };
  }
  const memberLines = badges.slice(0, SHOWN_MEMBERS).map(({ member, data }) => `${member}: ${describeBadge(data)}`);
  if (badges.length > SHOWN_MEMBERS) memberLines.push(`and ${badges.length - SHOWN_MEMBERS} more`);
  return {
    summary: `${plural(badges.length, 'member')}, ${samples.length} series`,
    details: [...memberLines, ...published],
  };
}
