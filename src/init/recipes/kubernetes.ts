import { type Tally, tally } from '../counting/tally.ts';
import { objectLabels, withCluster } from '../lab.ts';
import { commonest, type FitVariant, howManyOf, type Recipe } from '../recipe.ts';

const STATE_METRICS = 'kube-state-metrics';

function extractVersion(series: string, label: string, pattern: string): string {
  return `label_replace(${series}, "version", "$1", "${label}", "${pattern}")`;
}

function clustersOf(metric: string): Tally {
  return tally(`count by (cluster) (${metric})`, 'cluster');
}

const readyNodes: FitVariant = async (lab) => {
  const metric = 'kube_node_status_condition';
  const ready = `max by (${await objectLabels(lab, metric, 'node')}) (${metric}{condition="Ready", status="true"})`;
  return { ...howManyOf(STATE_METRICS, ready), counts: [tally(ready, 'node'), clustersOf(metric)] };
};

const answeringKubelets: FitVariant = async (lab) => ({
  source: 'the kubelets that answer',
  query: `count(count by (${await withCluster(lab, 'kubelet_node_name', 'node')}) (kubelet_node_name))`,
  // A kubelet that is away leaves no series, so no colour could vouch for the cluster.
  keys: { color: 'blue' },
  counts: [clustersOf('kubelet_node_name')],
});

const runningPods: FitVariant = async (lab) => {
  const metric = 'kube_pod_status_phase';
  const query = `sum(max by (${await objectLabels(lab, metric, 'namespace', 'pod')}) (${metric}{phase="Running"}))`;
  return { source: STATE_METRICS, query, counts: [clustersOf(metric)] };
};

// On k3s the API server's address gives the kubelet's series too, so this goes by the node's name.
const podsOfKubelets: FitVariant = async (lab) => {
  const node = await withCluster(lab, 'kubelet_node_name', 'node');
  const instance = await withCluster(lab, 'kubelet_node_name', 'instance');
  return {
    source: 'the kubelet',
    query: `sum(max by (${node}) (\n  kubelet_running_pods * on (${instance}) group_left (node) topk by (${instance}) (1, kubelet_node_name)\n))`,
    counts: [clustersOf('kubelet_node_name')],
  };
};

export const osOfNodes = commonest(STATE_METRICS, 'os_image', 'kube_node_info');

export const KUBERNETES: Recipe[] = [
  {
    name: 'kubernetes',
    about: 'The version of Kubernetes.',
    needs: { exporter: `the API server, the kubelet or ${STATE_METRICS}`, metrics: ['kubernetes_build_info'] },
    keys: { title: 'Kubernetes', icon: 'si:kubernetes', color: 'blue' },
    variants: [
      commonest('the API server', 'git_version', 'kubernetes_build_info{job=~".*apiserver.*"}'),
      commonest('the kubelet, as on k3s', 'git_version', 'kubernetes_build_info'),
      commonest(STATE_METRICS, 'kubelet_version', 'kube_node_info'),
    ],
  },
  {
    name: 'talos',
    about: 'The version of Talos Linux.',
    needs: { exporter: `Talos, with node_exporter or ${STATE_METRICS}`, metrics: ['node_os_info{name="Talos"}'] },
    keys: { title: 'Talos', icon: 'si:talos', color: 'blue' },
    variants: [
      commonest('node_exporter on Talos', 'version_id', 'node_os_info{name="Talos"}'),
      commonest(
        `${STATE_METRICS} on Talos`,
        'version',
        extractVersion('kube_node_info{os_image=~"Talos.*"}', 'os_image', 'Talos .(.+).'),
      ),
    ],
  },
  {
    name: 'flux',
    about: 'The version of Flux.',
    needs: { exporter: 'the Flux Operator', metrics: ['flux_instance_info'] },
    keys: { title: 'Flux', icon: 'si:flux', color: 'blue' },
    variants: [
      commonest('the Flux Operator', 'version', extractVersion('flux_instance_info', 'revision', '([^@]+).*')),
    ],
  },
  {
    name: 'nodes',
    about: 'Nodes that are ready.',
    needs: { exporter: `${STATE_METRICS} or the kubelet`, metrics: ['kube_node_status_condition'] },
    keys: { title: 'Nodes', icon: 'mdi:server' },
    variants: [readyNodes, answeringKubelets],
  },
  {
    name: 'pods',
    about: 'Pods that are running.',
    needs: { exporter: `${STATE_METRICS} or the kubelet`, metrics: ['kube_pod_status_phase'] },
    keys: { title: 'Pods', icon: 'mdi:cube-outline', color: 'green' },
    variants: [runningPods, podsOfKubelets],
  },
  {
    name: 'age',
    about: 'The age of the oldest node.',
    needs: { exporter: STATE_METRICS, metrics: ['kube_node_created'] },
    keys: { title: 'Age', icon: 'mdi:calendar', unit: 'seconds', color: 'blue' },
    variants: [{ source: STATE_METRICS, query: 'time() - min(kube_node_created)' }],
  },
];
