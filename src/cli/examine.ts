import { membersOf } from '../badges/family.ts';
import type { BadgeData } from '../badges/value.ts';
import type { Entry, Graph, Published } from '../config/catalog.ts';
import { plural } from '../lib/text.ts';
import { MAX_GRAPH_SERIES, windowQuery } from '../prometheus/queries.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Labels } from '../prometheus/series.ts';
import { parseWindow } from '../prometheus/window.ts';
import type { StatusPlan } from '../status/plan.ts';
import { ownerOf } from '../status/services.ts';
import { readEntry } from '../views/entry.ts';
import { askServices } from '../views/status.ts';

const SHOWN_MEMBERS = 10;

/** What something would publish. Warnings go to the inquiry's `onMistake`. */
export interface Examination {
  summary: string;
  details: string[];
}

function labelNames(series: readonly { labels: Labels }[]): string[] {
  return [...new Set(series.flatMap(({ labels }) => Object.keys(labels)))].sort();
}

function publishes(
  { publicLabels }: Published,
  series: readonly { labels: Labels }[],
  hasLabelFormat: boolean,
  shown: (string | undefined)[] = [],
): string {
  const names = labelNames(series).filter(
    (name) => shown.includes(name) || (hasLabelFormat && (publicLabels?.has(name) ?? true)),
  );
  return names.length > 0 ? `publishes labels: ${names.join(', ')}` : 'publishes no labels';
}

function describe({ message, color }: BadgeData): string {
  return `${JSON.stringify(message)}, ${color ?? 'no colour'}`;
}

/** The labels that a template or an expression puts into the text, found by giving each another value. */
function labelsInText(entry: Entry, labels: Labels, readWith: (labels: Labels) => BadgeData): string[] {
  const textWith = (changed: Labels): string => {
    try {
      const { label, message } = readWith(changed);
      return `${label} ${message}`;
    } catch {
      return '';
    }
  };
  const usual = textWith(labels);
  return Object.keys(labels).filter(
    (name) => name === entry.each || textWith({ ...labels, [name]: `~${labels[name]}~` }) !== usual,
  );
}

export async function examineEntry(entry: Entry, inquiry: QueryContext): Promise<Examination> {
  const { each, recipe, formats, history } = entry;
  const warn = inquiry.onMistake;
  const result = await inquiry.need(entry.query);
  const { samples } = result;
  const names = labelNames(samples);
  const lacking = Object.entries({ label: recipe.label, each }).filter(
    ([, name]) => name !== undefined && samples.length > 0 && !names.includes(name),
  );
  for (const [key, name] of lacking) {
    const hint = key === 'label' ? `; for the badge's left text, write "title: ${name}"` : '';
    warn(`${key} "${name}" is not in the result, which has ${names.join(', ') || 'no labels'}${hint}`);
  }

  const members = each === undefined ? new Map([[undefined, samples]]) : membersOf(samples, each);
  const readings = [...members.keys()].map((member) => [member, readEntry(entry, result, member, warn)] as const);
  if (lacking.length === 0 && (readings.length === 0 || readings.some(([, { isError }]) => isError)))
    warn('no data; check the query, or set noData');
  if ([...members.values()].some(({ length }) => length > 1))
    warn('several series, of which only the first is shown; aggregate them, or use each');
  if (entry.sparkline) await inquiry.need(entry.sparkline);

  const [sample] = samples;
  const inText =
    sample &&
    readings.length > 0 &&
    labelsInText(entry, sample.labels, (labels) =>
      readEntry(entry, { ...result, samples: [{ ...sample, labels }] }, each && labels[each], () => {}),
    );
  const hasLabelFormat =
    formats.has('raw') ||
    formats.has('details') ||
    (history !== undefined && (['history', 'chart', 'graph'] as const).some((format) => formats.has(format)));
  const memberLines = readings.slice(0, SHOWN_MEMBERS).map(([member, reading]) => `${member}: ${describe(reading)}`);
  if (readings.length > SHOWN_MEMBERS) memberLines.push(`and ${readings.length - SHOWN_MEMBERS} more`);
  const value = each === undefined && readings[0] ? describe(readings[0][1]) : plural(readings.length, 'member');
  return {
    summary: `${value}, ${samples.length} series`,
    details: [...(each === undefined ? [] : memberLines), publishes(entry, samples, hasLabelFormat, inText || [])],
  };
}

export async function examineGraph(graph: Graph, inquiry: QueryContext): Promise<Examination> {
  const { series } = await inquiry.need(
    windowQuery(graph.promql, parseWindow({}, graph.maxDuration, Date.now()), MAX_GRAPH_SERIES),
  );
  if (series.length === 0) inquiry.onMistake('no data; check the query');
  return { summary: `${series.length} series`, details: [publishes(graph, series, true)] };
}

export async function examineStatus(plan: StatusPlan, inquiry: QueryContext): Promise<Examination> {
  const services = (await askServices(plan, inquiry))();
  const { samples } = await inquiry.need(plan.roster);
  await Promise.all([
    inquiry.need(plan.pastDays),
    ...[plan.today, plan.latency['24h'], plan.certificates].map((query) => inquiry.need(query)),
  ]);
  for (const block of plan.blocks) {
    if (samples.some(({ labels }) => ownerOf(plan, labels)?.block === block)) continue;
    inquiry.onMistake(`${block.source.state}${block.selector} finds no series with the label ${block.nameLabel}`);
  }
  for (const { id, state } of services) if (state === 'no data') inquiry.onMistake(`${id} has no data now`);
  const lines = services.map(
    ({ id, name, group, state }) =>
      `${id}: ${JSON.stringify(name)}${group && ` in ${JSON.stringify(group)}`}, ${state}`,
  );
  return {
    summary: plural(services.length, 'service'),
    details: [...lines, 'publishes these names and groups, and no labels'],
  };
}
