import { seriesOf } from '../../counting/selection.ts';
import { commonest } from '../../recipe.ts';
import { NODE_EXPORTER, overCountedMachines } from './totals.ts';

export const nodeOs = overCountedMachines((selection) =>
  commonest(NODE_EXPORTER, 'pretty_name', seriesOf(selection, 'node_os_info', 'pretty_name!=""')),
);

export const nodeUptime = overCountedMachines((selection) => ({
  source: NODE_EXPORTER,
  query: `time() - max(${seriesOf(selection, 'node_boot_time_seconds')})`,
}));
