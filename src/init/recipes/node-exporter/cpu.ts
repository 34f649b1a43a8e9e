import { groupBy } from '../../../lib/group-by.ts';
import { findMachines, type Machine } from '../../counting/machines.ts';
import { belongsTo, CPU_MODES } from '../../counting/scrapes.ts';
import { seriesOf } from '../../counting/selection.ts';
import type { Lab } from '../../lab.ts';
import type { FitVariant } from '../../recipe.ts';
import { type Measure, totalOf } from './totals.ts';

/** The share of their cores that is busy, for those of the machines that have the metrics. */
export async function cpuOf(lab: Lab, machines: Machine[]): Promise<Measure> {
  const modes = await lab.query(CPU_MODES);
  const byMode = groupBy(modes, ({ labels }) => labels.mode);
  const having = (mode: string): Machine[] =>
    machines.filter((machine) => byMode.get(mode)?.some((sample) => belongsTo(sample, machine)));
  const chosen = having('idle');
  // A core that waits for a disk is free for other work.
  const waits = having('iowait').length > 0;

  const query: Measure['query'] = ({ selection, total }) => {
    const time = (rate: string, ...matchers: string[]): string =>
      `${rate}(${seriesOf(selection, 'node_cpu_seconds_total', ...matchers)}[5m])`;
    if (having('user').length >= chosen.length) {
      // A ratio, because 1 - rate(idle) reads far too high until the series is five minutes old.
      const busy = time('rate', waits ? 'mode!~"idle|iowait"' : 'mode!="idle"');
      return `100 * ${total(busy, 'cpu', 'mode')}\n  / ${total(time('rate'), 'cpu', 'mode')}`;
    }
    // An allow-list has kept only the idle modes, so the idle time is held against the number of cores.
    const idle = total(time('irate', waits ? 'mode=~"idle|iowait"' : 'mode="idle"'), 'cpu', 'mode');
    return `100 * clamp_min(1 - ${idle}\n  / ${total(`${time('irate', 'mode="idle"')} >= bool 0`, 'cpu')}, 0)`;
  };
  return { chosen, query };
}

export const nodeCpu: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  const { chosen, query } = await cpuOf(lab, machines.counted);
  return totalOf(machines, chosen, 'CPU', query);
};
