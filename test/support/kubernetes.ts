import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { HTTPRoute } from '@kubernetes-models/gateway-api/gateway.networking.k8s.io/v1';
import { PrometheusRule, ServiceMonitor } from '@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1';
import { parseAllDocuments } from 'yaml';
import { getDeployTool } from '../../scripts/lib/get-deploy-tools.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';

export const CHART = 'deploy/helm/promshield';

/** Built-in kinds are judged by a real API server, in cluster.test.ts. */
const CUSTOM_KINDS = { HTTPRoute, PrometheusRule, ServiceMonitor };

/** Throws if the text is not YAML, or a custom resource breaks the schema of its kind. */
function validObjects(text) {
  return parseAllDocuments(text).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    const object = document.toJS();
    if (object.kind in CUSTOM_KINDS) new CUSTOM_KINDS[object.kind](object).validate();
    return object;
  });
}

export function find(objects, kind, name = 'promshield') {
  return objects.find((object) => object.kind === kind && object.metadata.name === name);
}

export function containerOf(objects) {
  return objects.find(({ kind, metadata }) => kind === 'Deployment' && !metadata.name.endsWith('-redis')).spec.template
    .spec.containers[0];
}

function runTool(name, args) {
  return execFileSync(getDeployTool(name), args, { stdio: 'pipe', encoding: 'utf8' });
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

/** A copy of deploy/kubernetes, as the docs have users make one. */
export function copyOfManifests() {
  const folder = scratchFolder();
  cpSync('deploy/kubernetes', folder, { recursive: true });
  return folder;
}

export function overlayWith(components) {
  const folder = copyOfManifests();
  writeConfig(
    { resources: ['base'], components: components.map((name) => `components/${name}`) },
    join(folder, 'kustomization.yaml'),
  );
  return folder;
}

export function baseWith(components) {
  return kustomize(overlayWith(components));
}
