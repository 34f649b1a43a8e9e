import { findMachines, type Machine, type Machines, selectMachines, talliesOf } from '../../counting/machines.ts';
import { once, type Selection, seriesOf } from '../../counting/selection.ts';
import { tally } from '../../counting/tally.ts';
import { commonest, type FitVariant, type Variant } from '../../recipe.ts';
import { WINDOWS_MACHINES } from '../windows.ts';

export const NODE_EXPORTER = 'node_exporter';
const NO_LABELS_TO_TELL_APART = 'no label tells the machines apart; give each scrape target its own instance';

/** The parts that a total's query is made of. */
export interface Parts {
  selection: Selection;
  /** Adds up the series of all machines, or of each machine where they cannot be added up. */
  total(series: string, ...labels: string[]): string;
}

/** A figure that can be worked out for all of `chosen` together, or for each of them. */
export interface Measure {
  chosen: Machine[];
  query(parts: Parts): string;
}

/** Adds the label `nodename`. `topk` keeps the join valid in the minutes after a host has been renamed. */
export function byHostName(series: string, by: string[]): string {
  const labels = by.join(', ');
  return `max by (nodename) (\n  (${series.replaceAll('\n', '\n  ')})\n  * on (${labels}) group_left (nodename) topk by (${labels}) (1, node_uname_info)\n)`;
}

/**
 * The total over `chosen`, which are the counted machines that have its metrics, or else a badge for each of them.
 * Where `queryOf` gives several queries by name, the total is their sum.
 */
export function totalOf(
  machines: Machines,
  chosen: Machine[],
  title: string,
  queryOf: (parts: Parts) => string | Record<string, string>,
): Variant | string | undefined {
  if (chosen.length === 0) return undefined;
  const selection = selectMachines(machines, chosen);
  if (!selection) return NO_LABELS_TO_TELL_APART;
  const sum = machines.addsUp ? 'sum' : `sum by (${selection.by.join(', ')}) `;
  const made = queryOf({ selection, total: (series, ...labels) => `${sum}(${once(selection, series, ...labels)})` });
  const query = typeof made === 'string' ? made : Object.values(made).join('\n  + ');
  const named = typeof made === 'string' ? undefined : Object.entries(made);
  const { counts, leftOut } = talliesOf(machines, chosen);
  if (machines.addsUp) {
    return {
      source: NODE_EXPORTER,
      query,
      queries: named && Object.fromEntries(named),
      counts,
      leftOut: [...leftOut, tally(WINDOWS_MACHINES, 'Windows machine')],
    };
  }
  if (chosen.some(({ hostName }) => !hostName)) {
    return 'two scrape targets may be one machine, and node_uname_info, which would name each, is missing';
  }
  return {
    source: `${NODE_EXPORTER}. There is no total, because two scrape targets may be one machine, or a host and its container`,
    query: byHostName(query, selection.by),
    queries: named && Object.fromEntries(named.map(([name, one]) => [name, byHostName(one, selection.by)])),
    keys: { title: `{{labels.nodename}} ${title}`, each: 'nodename' },
    counts: [tally(chosen.length, 'machine', 'machines, each by itself, since two may be one')],
    leftOut,
  };
}

/** Fits a query that is no sum, so that it needs only the matchers. */
export function overCountedMachines(variantOf: (selection: Pick<Selection, 'matchers'>) => Variant): FitVariant {
  return async (lab) => {
    const machines = await findMachines(lab);
    const selection = selectMachines(machines, machines.counted);
    return selection ? { ...variantOf(selection), ...talliesOf(machines, machines.counted) } : NO_LABELS_TO_TELL_APART;
  };
}

export const nodeOs = overCountedMachines((selection) =>
  commonest(NODE_EXPORTER, 'pretty_name', seriesOf(selection, 'node_os_info', 'pretty_name!=""')),
);

export const nodeUptime = overCountedMachines((selection) => ({
  source: NODE_EXPORTER,
  query: `time() - max(${seriesOf(selection, 'node_boot_time_seconds')})`,
}));
