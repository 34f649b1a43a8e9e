import { execFileSync } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { getDeployTool } from '../../scripts/lib/get-deploy-tools.ts';
import { freePort, LOOPBACK, launch, run, scratchFolder } from '../../scripts/lib/processes.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { certificate } from './servers.ts';

/** Definitions that take any content. `renderChart` and `kustomize` check these kinds against their real schemas. */
const CUSTOM_KINDS = [
  ['gateway.networking.k8s.io', 'HTTPRoute'],
  ['monitoring.coreos.com', 'PrometheusRule'],
  ['monitoring.coreos.com', 'ServiceMonitor'],
];

function definitionOf([group, kind]) {
  const plural = `${kind.toLowerCase()}s`;
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const versions = [{ name: 'v1', served: true, storage: true, schema }];
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: `${plural}.${group}`, annotations: { 'api-approved.kubernetes.io': 'unapproved, for a test' } },
    spec: { group, scope: 'Namespaced', names: { kind, plural }, versions },
  };
}

async function startEtcd() {
  const [url, peerUrl] = [`http://${LOOPBACK}:${await freePort()}`, `http://${LOOPBACK}:${await freePort()}`];
  const flags = [
    `--data-dir=${scratchFolder()}`,
    `--listen-client-urls=${url}`,
    `--advertise-client-urls=${url}`,
    `--listen-peer-urls=${peerUrl}`,
    `--initial-advertise-peer-urls=${peerUrl}`,
    `--initial-cluster=default=${peerUrl}`,
  ];
  await launch(getDeployTool('etcd'), flags, {}, `${url}/health`);
  return url;
}

function writeKubeconfig(server, certFile, token) {
  return writeConfig({
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{ name: 'test', cluster: { server, 'certificate-authority': certFile } }],
    users: [{ name: 'test', user: { token } }],
    contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
    'current-context': 'test',
  });
}

/**
 * A real Kubernetes control plane on loopback: etcd, the API server and the controllers that make pods of a Deployment.
 * It has no node, so a pod that is admitted stays pending. Gives `kubectl` and `helm`, which throw on failure.
 */
export async function startCluster() {
  const folder = scratchFolder();
  const { certFile, keyFile } = certificate();
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const accountKey = writeConfig(privateKey.export({ type: 'pkcs8', format: 'pem' }), join(folder, 'accounts.key'));
  const port = await freePort();
  const kubeconfig = writeKubeconfig(`https://${LOOPBACK}:${port}`, certFile, token);

  const env = { HOME: folder, KUBECONFIG: kubeconfig };
  const [kubectl, helm] = ['kubectl', 'helm'].map(
    (name) =>
      (...args) =>
        execFileSync(getDeployTool(name), args, { env, stdio: 'pipe', encoding: 'utf8' }),
  );

  const flags = [
    `--etcd-servers=${await startEtcd()}`,
    `--bind-address=${LOOPBACK}`,
    `--advertise-address=${LOOPBACK}`,
    `--secure-port=${port}`,
    `--tls-cert-file=${certFile}`,
    `--tls-private-key-file=${keyFile}`,
    `--token-auth-file=${writeConfig(`${token},admin,admin,system:masters`, join(folder, 'tokens.csv'))}`,
    '--authorization-mode=RBAC',
    `--service-account-key-file=${accountKey}`,
    `--service-account-signing-key-file=${accountKey}`,
    '--service-account-issuer=test',
    '--service-cluster-ip-range=10.96.0.0/24,fd00::/112',
    // The reconciler refuses a loopback address.
    '--endpoint-reconciler-type=none',
  ];
  const isReady = async () => (await run(getDeployTool('kubectl'), ['get', '--raw=/readyz'], { env }).exited) === 0;
  await launch(getDeployTool('kube-apiserver'), flags, {}, isReady);

  kubectl(
    'create',
    '--filename',
    writeConfig({ apiVersion: 'v1', kind: 'List', items: CUSTOM_KINDS.map(definitionOf) }),
  );
  kubectl('wait', '--for=condition=Established', 'customresourcedefinitions', '--all');
  run(getDeployTool('kube-controller-manager'), [
    `--kubeconfig=${kubeconfig}`,
    '--controllers=deployment,replicaset,serviceaccount,garbagecollector',
    '--leader-elect=false',
    '--secure-port=0',
  ]);
  return { kubectl, helm };
}
