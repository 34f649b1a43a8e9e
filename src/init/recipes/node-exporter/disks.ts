import { findMachines, selectMachines } from '../../counting/machines.ts';
import type { FitVariant } from '../../recipe.ts';
import { byHostName, NODE_EXPORTER } from './totals.ts';

const SIZE = 'node_filesystem_size_bytes';
const IMAGES = '"overlay|squashfs|erofs|rootfs|tmpfs"';
/** Where `/` is an image, as on Talos or in a container, the disk is mounted at one of these. */
const OTHER_ROOTS = `${SIZE}{mountpoint=~"/var|/host|/rootfs|/etc/hostname"}`;

/** A disk is each machine's own, so guests have a badge too. */
export const nodeDisks: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  const by = selectMachines(machines, machines.all)?.by ?? ['instance'];
  const onMachine = `on (${by.join(', ')})`;
  const hasImages = await lab.has(`${SIZE}{mountpoint="/", fstype=~${IMAGES}}`);
  const root = `${SIZE}{mountpoint="/"${hasImages ? `, fstype!~${IMAGES}` : ''}}`;
  const needsOtherRoots = await lab.has(`${OTHER_ROOTS} unless ${onMachine} ${root}`);
  const size = needsOtherRoots ? `(${root}\n    or ${onMachine} ${OTHER_ROOTS})\n ` : root;
  const fullness = `100 * (${size} - node_filesystem_free_bytes)\n  / (node_filesystem_size_bytes - node_filesystem_free_bytes + node_filesystem_avail_bytes)`;

  if (await lab.has('node_uname_info')) return { source: NODE_EXPORTER, query: byHostName(fullness, by) };
  if (await lab.has('node_filesystem_size_bytes{node!=""}')) {
    return {
      source: NODE_EXPORTER,
      query: `max by (node) (${fullness})`,
      keys: { title: '{{labels.node}} disk', each: 'node' },
    };
  }
  // `instance` would publish addresses.
  return { source: NODE_EXPORTER, query: `max(${fullness})`, keys: { title: 'Fullest disk', each: undefined } };
};
