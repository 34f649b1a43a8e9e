import { membersOf, ownSeries } from '../badges/family.ts';
import { rawJson } from '../badges/json.ts';
import type { Trend } from '../badges/sparkline.ts';
import { type BadgeData, evaluate, read } from '../badges/value.ts';
import type { Entry } from '../config/catalog.ts';
import { type InstantResult, type RangeResult, type Sample, sameLabels } from '../prometheus/series.ts';
import type { BadgeSource, Overrides } from './badge.ts';
import { MEDIA, type View } from './view.ts';

function titleOf({ name, title, memberTitle }: Entry, sample: Sample | undefined, member: string | undefined): string {
  if (memberTitle && sample)
    return evaluate(memberTitle, { value: member ?? '', result: sample.value, labels: sample.labels });
  return title ?? member ?? name;
}

export function readEntry(
  entry: Entry,
  result: InstantResult,
  member: string | undefined,
  onMistake: (detail: string) => void,
): BadgeData {
  const [sample] = ownSeries(entry, result.samples, member);
  return read(entry.recipe, titleOf(entry, sample, member), sample, onMistake);
}

/** The past of the series that the badge shows. Its labels may have changed since, and then a lone series is still it. */
function trendOf(
  { each }: Entry,
  { labels }: BadgeData,
  past: RangeResult | undefined,
  member: string | undefined,
): Trend | undefined {
  if (!past || !labels) return undefined;
  const candidates = each === undefined ? past.series : (membersOf(past.series, each).get(member ?? '') ?? []);
  const series = candidates.length === 1 ? candidates[0] : candidates.find((one) => sameLabels(one.labels, labels));
  return series && { series, span: past };
}

export function entrySource(entry: Entry, member?: string): BadgeSource {
  const { name, look, maxAge, publicLabels, query, sparkline } = entry;
  return {
    id: name,
    look,
    maxAge,
    publicLabels,
    async prepare(inquiry, wantsTrend) {
      const wanted = wantsTrend && sparkline ? inquiry.want(sparkline) : undefined;
      const result = await inquiry.need(query);
      const past = wanted && (await wanted);
      return () => {
        const reading = readEntry(entry, result, member, inquiry.onMistake);
        return { reading, trend: trendOf(entry, reading, past, member) };
      };
    },
  };
}

/** At /badges/ID an icon stands in for a missing title. A member keeps its label, which tells it from its siblings. */
export function iconAlone({ look, title, each }: Entry): Overrides {
  return look.icon && title === undefined && each === undefined ? { label: '' } : {};
}

export function rawView(entry: Entry, member?: string): View {
  return {
    contentType: MEDIA.json,
    maxAge: entry.maxAge,
    async prepare(inquiry) {
      const { result } = await inquiry.needSnapshot(entry.query);
      return () => rawJson({ ...result, samples: ownSeries(entry, result.samples, member) }, entry.publicLabels);
    },
  };
}
