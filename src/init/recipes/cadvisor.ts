import { tally } from '../counting/tally.ts';
import type { FitVariant, Recipe } from '../recipe.ts';

const runningContainers: FitVariant = async (lab) => {
  // The kubelet has cAdvisor built in, and the containers of pods are not Docker's.
  const hasPods = await lab.has('container_last_seen{id=~".*kubepods.*"}');
  const containers = `container_last_seen{name!="", image!=""${hasPods ? ', id!~".*kubepods.*"' : ''}}`;
  // A container that has stopped keeps its last sample for five minutes.
  const running = `${containers}\n  > scalar(max(container_last_seen)) - 120`;
  const isScrapedTwice = await lab.has(
    `count by (id) (count by (instance, id) (${containers} and container_last_seen{id!=""})) > 1`,
  );
  // A container that is made anew keeps its name, so that is counted wherever it can be.
  const by = isScrapedTwice ? 'id' : 'instance, name';
  return {
    source: 'cAdvisor',
    query: `count(count by (${by}) (\n  ${running}\n))`,
    counts: [tally(`count by (instance) (${containers})`, 'cAdvisor target')],
  };
};

export const CADVISOR: Recipe = {
  name: 'containers',
  about: 'Docker containers that are running.',
  needs: {
    exporter: 'cAdvisor',
    metrics: ['container_last_seen'],
    otherwise: 'cAdvisor sees no container outside Kubernetes',
  },
  keys: { title: 'Containers', icon: 'si:docker', color: 'green' },
  variants: [runningContainers],
};
