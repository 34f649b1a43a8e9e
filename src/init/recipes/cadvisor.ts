import { tally } from '../counting/tally.ts';
import type { Recipe, Variant } from '../recipe.ts';

/** The kubelet has cAdvisor built in, and the containers of pods are not Docker's. */
const CONTAINERS = 'container_last_seen{name!="", image!="", id!~".*kubepods.*"}';
/** A container that has stopped keeps its last sample for five minutes. */
const RUNNING = `${CONTAINERS}\n  > scalar(max(container_last_seen)) - 120`;

function countedBy(labels: string): Variant {
  return { source: 'cAdvisor', query: `count(count by (${labels}) (\n  ${RUNNING}\n))` };
}

export const CADVISOR: Recipe = {
  name: 'containers',
  about: 'Docker containers that are running.',
  needs: {
    exporter: 'cAdvisor',
    metrics: ['container_last_seen'],
    otherwise: 'cAdvisor sees no container outside Kubernetes',
  },
  keys: { title: 'Containers', icon: 'si:docker', color: 'green' },
  variants: [
    // One host is scraped under two addresses.
    {
      ...countedBy('id'),
      when: `count by (id) (count by (instance, id) (${CONTAINERS} and container_last_seen{id!=""})) > 1`,
    },
    { ...countedBy('instance, name'), counts: [tally(`count by (instance) (${CONTAINERS})`, 'host')] },
  ],
};
