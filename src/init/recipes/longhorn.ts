import { tally } from '../counting/tally.ts';
import { withCluster } from '../lab.ts';
import { percentage, type Recipe } from '../recipe.ts';

const [USED, CAPACITY] = ['longhorn_node_storage_usage_bytes', 'longhorn_node_storage_capacity_bytes'];

export const LONGHORN: Recipe = {
  name: 'longhorn',
  about: "The share of Longhorn's disks that is used.",
  needs: { exporter: 'Longhorn', metrics: [USED, CAPACITY] },
  keys: { title: 'Longhorn used', icon: 'si:longhorn', ...percentage(70, 85) },
  variants: [
    async (lab) => {
      const eachNode = `max by (${await withCluster(lab, CAPACITY, 'node')})`;
      const query = `100 * sum(${eachNode} (${USED}))\n  / sum(${eachNode} (${CAPACITY}))`;
      return { source: 'Longhorn', query, counts: [tally(`${eachNode} (${CAPACITY})`, 'node')] };
    },
  ],
};
