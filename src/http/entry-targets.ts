import { asStyle } from '../badges/style.ts';
import type { Catalog, Entry, Format, Graph, Published } from '../config/catalog.ts';
import { AppError } from '../lib/errors.ts';
import { parseWindow } from '../prometheus/window.ts';
import { entrySource, iconAlone, rawView } from '../views/entry.ts';
import { chartView, graphView, historyView, pngView, type Selection } from '../views/graph.ts';
import { chartOptions, graphOverrides, labelOf, windowParameters } from './parameters.ts';
import { badgeFormat, type Choice, chooseBadge, formatLabel, type Subject, type Target, toTarget } from './target.ts';

export interface Asked {
  name: string;
  member?: string;
  query: URLSearchParams;
  now: number;
}

const CLASSIC_FORMATS = new Map<string | null, Format>([
  ['raw', 'raw'],
  ['badge', 'badge'],
  ['svg', 'badge'],
  ['history', 'history'],
  ['chart', 'chart'],
]);

function subjectOf(
  catalog: Catalog,
  { name, member, query }: Asked,
  found: Published | Entry | undefined,
  format: string,
  isImage: boolean,
): Subject {
  const { style, scale } = found && 'look' in found ? found.look : catalog.look;
  return {
    label: (format === 'badge' ? labelOf(query) : undefined) ?? (member === undefined ? name : `${name}/${member}`),
    look: { style: asStyle(query.get('style')) ?? style, scale },
    isImage,
    metric: found?.name ?? 'unknown',
    format: formatLabel(format),
  };
}

/** A family answers only for a member, and nothing else has members. */
function existing<Item extends Published>(item: Item | undefined, { member }: Asked): Item {
  if (!item || (item.each === undefined) !== (member === undefined)) throw new AppError('not_found');
  return item;
}

function select(graph: Graph, { member, query, now }: Asked): Selection {
  return { graph, member, window: parseWindow(windowParameters(query), graph.maxDuration, now) };
}

function chooseForEntry(entry: Entry, format: Format, asked: Asked, mayDropLabel: boolean): Choice {
  const { member, query } = asked;
  if (!entry.formats.has(format)) throw new AppError('forbidden');
  if (format === 'raw') return { view: rawView(entry, member), identity: [entry.name, member] };
  if (format === 'badge' || format === 'shields' || format === 'details') {
    return chooseBadge(
      entrySource(entry, member),
      format,
      query,
      [entry.name, member],
      mayDropLabel ? iconAlone(entry) : {},
    );
  }
  if (!entry.history) throw new AppError('history_disabled');
  const selection = select(entry.history, asked);
  const options = format === 'chart' ? chartOptions(query) : undefined;
  const view = options ? chartView(selection, options) : historyView(selection, 'metric');
  return { view, identity: [entry.name, member, selection.window, options], isCustom: true };
}

function entryTarget(catalog: Catalog, asked: Asked, format: Format, mayDropLabel: boolean): Target {
  const entry = catalog.entries.get(asked.name);
  const subject = subjectOf(catalog, asked, entry, format, format === 'badge' || format === 'chart');
  return toTarget(subject, () => chooseForEntry(existing(entry, asked), format, asked, mayDropLabel));
}

/** /NAME and /query, where an unknown format is the shields JSON. */
export function classicTarget(catalog: Catalog, asked: Asked): Target {
  return entryTarget(catalog, asked, CLASSIC_FORMATS.get(asked.query.get('format')) ?? 'shields', false);
}

export function badgeTarget(catalog: Catalog, asked: Asked): Target {
  return entryTarget(catalog, asked, badgeFormat(asked.query), true);
}

export function graphTarget(catalog: Catalog, asked: Asked): Target {
  const format = asked.query.get('format');
  const configured = asked.member === undefined ? catalog.graphs.get(asked.name) : undefined;
  const entry = configured ? undefined : catalog.entries.get(asked.name);
  return toTarget(subjectOf(catalog, asked, configured ?? entry, 'graph', format !== 'json'), () => {
    const graph = existing(configured ?? entry?.history, asked);
    if (entry && !entry.formats.has('graph')) throw new AppError('forbidden');
    const selection = select(graph, asked);
    const identity = [graph.name, asked.member, selection.window];
    const isCustom = asked.query.size > 0;
    if (format === 'json') return { view: historyView(selection, 'id'), identity, isCustom };
    const options = graphOverrides(asked.query, graph.options);
    return {
      view: (format === 'png' ? pngView : graphView)(selection, options),
      identity: [...identity, options, format === 'png'],
      isCustom,
    };
  });
}
