import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { EVERY_OPTION, KROMGO_VALUES } from '../support/chart-values.ts';
import { startCluster } from '../support/cluster.ts';
import { CHART, copyOfManifests, overlayWith } from '../support/kubernetes.ts';

const KINDS = [
  'configmaps,deployments,httproutes,ingresses,networkpolicies,poddisruptionbudgets,pods',
  'prometheusrules,serviceaccounts,servicemonitors,services',
].join();
const PATIENCE = { timeout: 30_000, interval: 200 };

let kubectl;
let helm;
beforeAll(async () => {
  ({ kubectl, helm } = await startCluster());
  kubectl('create', 'priorityclass', EVERY_OPTION.priorityClassName, '--value=1');
}, 300_000);

/** A namespace that admits only pods of the restricted level. */
function restrictedNamespace(name) {
  kubectl('create', 'namespace', name);
  kubectl('label', 'namespace', name, 'pod-security.kubernetes.io/enforce=restricted');
  const flag = `--namespace=${name}`;
  const get = (kinds) => JSON.parse(kubectl('get', kinds, flag, '--output=json')).items;
  return {
    get,
    kubectl: (...args) => kubectl(...args, flag),
    helm: (...args) => helm(...args, flag),
    deploy: (values) => helm('upgrade', '--install', 'a', CHART, flag, `--values=${writeConfig(values)}`),
    expectPods: (count) => expect.poll(() => get('pods').length, PATIENCE).toBe(count),
    expectEmpty: () =>
      expect.poll(() => get(KINDS).map(({ metadata }) => metadata.name), PATIENCE).toEqual(['default']),
  };
}

const withQuery = (query) => ({ prometheus: 'http://prometheus:9090', badges: [{ id: 'a', query }] });
const configIn = (namespace) => namespace.get('configmaps')[0].data['config.yaml'];

describe('the chart', () => {
  test.each([
    ['no-values', {}, 1],
    ['every-option', EVERY_OPTION, 2],
    ['kromgo-values', KROMGO_VALUES, 2],
  ])('with %s is installed, has its pods admitted, and leaves nothing behind', async (name, values, pods) => {
    const namespace = restrictedNamespace(name);
    namespace.deploy(values);
    await namespace.expectPods(pods);
    namespace.helm('uninstall', 'a');
    await namespace.expectEmpty();
  });

  test('has a pod refused that breaks the restricted level', async () => {
    const namespace = restrictedNamespace('escalating');
    namespace.deploy({ securityContext: { allowPrivilegeEscalation: true } });
    const status = () => JSON.stringify(namespace.get('deployments')[0].status);
    await expect.poll(status, PATIENCE).toContain('violates PodSecurity');
    expect(namespace.get('pods')).toEqual([]);
  });

  test.each([
    [false, 1],
    [true, 2],
  ])('with rolloutOnConfigChange: %s, a new config is generation %d, and can be rolled back', (isOn, generation) => {
    const namespace = restrictedNamespace(`rollout-${isOn}`);
    namespace.deploy({ rolloutOnConfigChange: isOn, config: withQuery('vector(1)') });
    namespace.deploy({ rolloutOnConfigChange: isOn, config: withQuery('vector(2)') });
    expect(configIn(namespace)).toContain('vector(2)');
    expect(namespace.get('deployments')[0].metadata.generation).toBe(generation);
    namespace.helm('rollback', 'a');
    expect(configIn(namespace)).toContain('vector(1)');
  });

  test('is upgraded from no values to every option that keeps the names', async () => {
    const namespace = restrictedNamespace('upgrade');
    const { nameOverride: _name, fullnameOverride: _fullname, ...options } = EVERY_OPTION;
    namespace.deploy({});
    await namespace.expectPods(1);
    namespace.deploy(options);
    const accounts = () => namespace.get('pods').map(({ spec }) => spec.serviceAccountName);
    await expect.poll(accounts, PATIENCE).toContain('reader');
    expect(namespace.get('configmaps')).toEqual([]);
  });
});

describe('Kustomize', () => {
  test('the example, copied as the docs say, is applied, changed and deleted', async () => {
    const namespace = restrictedNamespace('monitoring');
    const example = join(copyOfManifests(), 'example');
    kubectl('apply', '--kustomize', example);
    await namespace.expectPods(1);
    writeFileSync(join(example, 'config.yaml'), JSON.stringify(withQuery('vector(2)')));
    kubectl('apply', '--kustomize', example);
    expect(configIn(namespace)).toContain('vector(2)');
    kubectl('delete', '--kustomize', example);
    await namespace.expectEmpty();
  });

  test('with every component, three replicas and Redis are admitted', async () => {
    const namespace = restrictedNamespace('components');
    namespace.kubectl('apply', '--kustomize', overlayWith(readdirSync('deploy/kubernetes/components')));
    await namespace.expectPods(4);
  });
});
