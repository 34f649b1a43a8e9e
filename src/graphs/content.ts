// What a graph or a chart says, before it is laid out: its lines with their names, and what a reader must know of them.
import type { Formula } from '../formulas/formula.ts';
import { formatDuration, SECOND } from '../lib/duration.ts';
import { plainNumber, sum } from '../lib/numbers.ts';
import { FINE_STEP, type Picture } from '../prometheus/picture-query.ts';
import type { Labels } from '../prometheus/series.ts';
import type { Summary } from '../prometheus/summary.ts';
import type { Graph } from './config.ts';
import { type GraphData, type Part, shownLabels } from './series.ts';

export interface Line {
  /** Empty where the legend has nothing to say of it. */
  name: string;
  /** Undefined for a named query that gave nothing. It keeps its place, so that the others keep their colours. */
  summary?: Summary;
}

export interface GraphContent {
  title: string;
  /** The window, and the time from which the age of the newest point is counted. All are Unix seconds. */
  start: number;
  end: number;
  now: number;
  lines: Line[];
  /** Such as "Upload failed". */
  notes: string[];
}

/** The values in the order of their names. The metric's name is shown only where nothing else tells series apart. */
function labelNames(labelSets: readonly Labels[]): string[] {
  const hasOneMetric = labelSets.every((labels) => labels.__name__ === labelSets[0]?.__name__);
  return labelSets.map((labels) => {
    const names = Object.keys(labels).filter((name) => name !== '__name__' || !hasOneMetric);
    return names
      .sort()
      .map((name) => labels[name])
      .join(', ');
  });
}

/** A template that fails leaves its series out of the legend, and does not cost the whole graph. */
function templateName(template: Formula, { labels, last }: Summary): string {
  try {
    return template({ value: plainNumber(last), result: last, labels });
  } catch {
    return '';
  }
}

/** The labels of a lone series tell it from nothing. A chart shows them all the same, since it has no heading. */
function linesOf(graph: Graph, { name, series }: Part<Picture>, hasHeading: boolean): Line[] {
  const { legendTemplate } = graph;
  if (name !== undefined && series.length <= 1) return [{ name, summary: series[0] }];
  const isNamed = series.length > 1 || !hasHeading;
  const names = legendTemplate
    ? series.map((one) => templateName(legendTemplate, one))
    : labelNames(series.map((one) => (isNamed ? shownLabels(graph, one) : {})));
  return series.map((summary, index) => ({ name: [name, names[index]].filter(Boolean).join(' '), summary }));
}

function notesOf({ parts, snapshots }: GraphData<Picture>): string[] {
  const lacking = parts.filter(({ name, series }) => name !== undefined && series.length === 0);
  const notes = lacking.map(({ name, snapshot }) => `${name} ${snapshot ? 'has no data' : 'failed'}`);
  const step = Math.max(...snapshots.map(({ result }) => result.step));
  return step > FINE_STEP ? [...notes, `read every ${formatDuration(step * SECOND)}`] : notes;
}

/** `now` is in milliseconds. It counts only where an earlier result stands in, since a fresh one may be an hour old. */
export function contentOf(graph: Graph, data: GraphData<Picture>, hasHeading: boolean, now: number): GraphContent {
  const { title, parts, snapshots } = data;
  const [newest] = snapshots.toSorted((left, right) => right.result.end - left.result.end) as typeof snapshots;
  const shown = sum(parts.map(({ series }) => series.length));
  const omitted = sum(parts.map((part) => part.omitted));
  return {
    title: title + (omitted > 0 ? ` (${shown} of ${shown + omitted} series)` : ''),
    start: Math.min(...snapshots.map(({ result }) => result.start)),
    end: newest.result.end,
    now: (newest.isStale ? now : newest.result.readAt) / SECOND,
    lines: parts.flatMap((part) => linesOf(graph, part, hasHeading)),
    notes: notesOf(data),
  };
}

export function summariesOf({ lines }: GraphContent): Summary[] {
  return lines.flatMap(({ summary }) => summary ?? []);
}
