import { plural } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Labels, Sample } from '../prometheus/series.ts';
import type { LiveCheck, LiveReport } from '../server/commands.ts';
import type { Entry } from './config.ts';
import { entryData } from './entry-badge.ts';
import { membersOf } from './family.ts';
import { listedLabels } from './publication.ts';
import type { BadgeData, OnMistake } from './value.ts';

const SHOWN_MEMBERS = 10;

function distinct(names: string[]): string[] {
  return [...new Set(names)].sort();
}

export function describeLabels(names: string[]): string {
  return names.length > 0 ? `publishes labels: ${distinct(names).join(', ')}` : 'publishes no labels';
}

function describeBadge({ message, color }: BadgeData): string {
  return `${JSON.stringify(message)}, ${color ?? 'no colour'}`;
}

/** The labels that a template or an expression puts into the text, found by giving each another value. */
function labelsInText(entry: Entry, sample: Sample): string[] {
  const textWith = (labels: Labels): string => {
    try {
      const { label, message } = entryData(
        { entry, member: entry.each && labels[entry.each] },
        [{ ...sample, labels }],
        () => {},
      );
      return `${label} ${message}`;
    } catch {
      return '';
    }
  };
  const usual = textWith(sample.labels);
  return Object.keys(sample.labels).filter(
    (name) => name === entry.each || textWith({ ...sample.labels, [name]: `~${sample.labels[name]}~` }) !== usual,
  );
}

/** Warns of a `label` or an `each` that no series has, and gives whether there was one. */
function warnOfAbsentLabels({ valueFormat, each }: Entry, samples: Sample[], warn: OnMistake): boolean {
  const names = distinct(samples.flatMap(({ labels }) => Object.keys(labels)));
  const absent = Object.entries({ label: valueFormat.label, each }).filter(
    ([, name]) => name !== undefined && samples.length > 0 && !names.includes(name),
  );
  for (const [key, name] of absent) {
    const hint = key === 'label' ? `; for the badge's left text, write "title: ${name}"` : '';
    warn(`${key} "${name}" is not in the result, which has ${names.join(', ') || 'no labels'}${hint}`);
  }
  return absent.length > 0;
}

async function checkEntry(entry: Entry, queries: QueryContext, warn: OnMistake): Promise<LiveReport> {
  const { each, publication } = entry;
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

  const listed = samples.flatMap(({ labels }) => listedLabels(publication, labels));
  const labelLine = describeLabels([...listed, ...(samples[0] && badges[0] ? labelsInText(entry, samples[0]) : [])]);
  if (each === undefined && badges[0]) {
    return { summary: `${describeBadge(badges[0].data)}, ${samples.length} series`, details: [labelLine] };
  }
  const memberLines = badges.slice(0, SHOWN_MEMBERS).map(({ member, data }) => `${member}: ${describeBadge(data)}`);
  if (badges.length > SHOWN_MEMBERS) memberLines.push(`and ${badges.length - SHOWN_MEMBERS} more`);
  return {
    summary: `${plural(badges.length, 'member')}, ${samples.length} series`,
    details: [...memberLines, labelLine],
  };
}

export function badgeChecks(entries: ReadonlyMap<string, Entry>): LiveCheck[] {
  return [...entries.values()].map((entry) => ({
    name: entry.name,
    run: (queries, warn) => checkEntry(entry, queries, warn),
  }));
}
