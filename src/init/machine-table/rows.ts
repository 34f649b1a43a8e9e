// Gives each machine the name of its row, in the label `nodename`. No two get the same one, and none is an address.
import { naturalOrder } from '../../lib/text.ts';
import type { Labels } from '../../prometheus/series.ts';
import type { UniqueNames } from '../../status/services/ids.ts';
import { keyOf } from '../counting/selection.ts';
import type { Lab } from '../lab.ts';

export const ROW_LABEL = 'nodename';

export interface Rows {
  /** The labels that tell one machine from another. */
  by: string[];
  /** PromQL with a series of 1 for each machine, which has those labels and its name. */
  names: string;
}

/**
 * `usual` is PromQL that names most machines, and any that are added later. One that it leaves out, or whose name is
 * taken, gets a name that is written into the query.
 */
export async function nameRows(
  lab: Lab,
  machines: Labels[],
  by: string[],
  usual: string,
  taken: UniqueNames,
): Promise<Rows> {
  const usualNames = new Map((await lab.query(usual)).map(({ labels }) => [keyOf(labels, by), labels[ROW_LABEL]]));
  const written = machines
    .toSorted((left, right) => naturalOrder(keyOf(left, by), keyOf(right, by)))
    .flatMap((labels) => {
      const own = usualNames.get(keyOf(labels, by));
      const name = taken.take(own ?? 'machine');
      const pairs = [...by.map((label) => [label, labels[label] ?? '']), [ROW_LABEL, name]];
      // For a metric that does not exist, absent() gives a series with just these labels.
      return name === own
        ? []
        : `absent(no_such_metric{${pairs.map(([label, value]) => `${label}=${JSON.stringify(value)}`).join(', ')}})`;
    });
  return { by, names: [...written, usual].join(`\n    or on (${by.join(', ')}) `) };
}

/** The series with their machines' names, and with no other label but `shown`. */
export function inRows(series: string, { by, names }: Rows, shown?: string): string {
  const labels = shown ? `${ROW_LABEL}, ${shown}` : ROW_LABEL;
  return `max by (${labels}) (\n  (${series.replaceAll('\n', '\n  ')})\n  * on (${by.join(', ')}) group_left (${ROW_LABEL}) (${names})\n)`;
}
