import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { HTTPRoute } from '@kubernetes-models/gateway-api/gateway.networking.k8s.io/v1';
import { PrometheusRule, ServiceMonitor } from '@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1';
import { Deployment } from 'kubernetes-models/apps/v1';
import { Ingress, NetworkPolicy } from 'kubernetes-models/networking.k8s.io/v1';
import { PodDisruptionBudget } from 'kubernetes-models/policy/v1';
import { ConfigMap, Service } from 'kubernetes-models/v1';
import { parseAllDocuments } from 'yaml';
import { getKubernetesTool } from '../../scripts/lib/get-kubernetes-tools.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';

export const CHART = 'deploy/helm/promshield';

const MODELS = {
  ConfigMap,
  Deployment,
  HTTPRoute,
  Ingress,
  NetworkPolicy,
  PodDisruptionBudget,
  PrometheusRule,
  Service,
  ServiceMonitor,
};

/** Throws if the text is not YAML, or an object breaks the schema of its kind. */
function validObjects(text) {
  return parseAllDocuments(text).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    const object = document.toJS();
    new MODELS[object.kind](object).validate();
    return object;
  });
}

export function find(objects, kind, name = 'promshield') {
  return objects.find((object) => object.kind === kind && object.metadata.name === name);
}

export function containerOf(objects) {
  return find(objects, 'Deployment').spec.template.spec.containers[0];
}

function runTool(name, args) {
  return execFileSync(getKubernetesTool(name), args, { stdio: 'pipe', encoding: 'utf8' });
}

export function helm(...args) {
  return runTool('helm', args);
}

/** The chart's objects for these values, which are YAML text or an object. */
export function renderChart(values = {}, { release = 'promshield', chart = CHART, flags = [] } = {}) {
  return validObjects(helm('template', release, chart, '--namespace=lab', `--values=${writeConfig(values)}`, ...flags));
}

export function kustomize(folder) {
  return validObjects(runTool('kubectl', ['kustomize', folder]));
}

export function baseWith(components) {
  const folder = scratchFolder();
  cpSync('deploy/kubernetes', folder, { recursive: true });
  writeConfig(
    { resources: ['base'], components: components.map((name) => `components/${name}`) },
    join(folder, 'kustomization.yaml'),
  );
  return kustomize(folder);
}
