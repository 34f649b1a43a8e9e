import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { freePort, LOOPBACK, launch, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { BIN, writeConfig } from '../../scripts/lib/promshield.ts';
import { DIGEST, EVERY_OPTION, FILTER, KROMGO_VALUES, PEER, REDIS_URL, SPREAD } from '../support/chart-values.ts';
import { promshield } from '../support/command.ts';
import { baseWith, CHART, containerOf, find, helm, renderChart } from '../support/kubernetes.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

const DEFAULTS = parse(readFileSync(join(CHART, 'values.yaml'), 'utf8'));

const inNamespace = (name) => [{ namespaceSelector: { matchLabels: { 'kubernetes.io/metadata.name': name } } }];
const configOf = (objects) => parse(objects.find(({ kind }) => kind === 'ConfigMap').data['config.yaml']);
const variablesOf = (objects) => Object.fromEntries(containerOf(objects).env.map(({ name, value }) => [name, value]));
const kinds = (objects) => objects.map(({ kind }) => kind).sort();

describe('rendering', () => {
  test.each([
    ['no values', {}],
    ['every option', EVERY_OPTION],
  ])('helm lint accepts %s', (_, values) => {
    expect(helm('lint', '--strict', CHART, `--values=${writeConfig(values)}`)).toContain('0 chart(s) failed');
  });

  test("the chart and the Flux example have the package's version", () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(parse(helm('show', 'chart', CHART))).toMatchObject({ version, appVersion: version });
    expect(readFileSync('deploy/flux/promshield.yaml', 'utf8')).toContain(`tag: ${version}\n`);
  });

  test.each([
    [{}, []],
    [{ ingress: { enabled: true } }, ['Ingress']],
    [{ httpRoute: { enabled: true } }, ['HTTPRoute']],
    [{ serviceMonitor: { enabled: true } }, ['PrometheusRule', 'Service', 'ServiceMonitor']],
    [{ serviceMonitor: { enabled: true, rules: false } }, ['Service', 'ServiceMonitor']],
    [{ networkPolicy: { enabled: true } }, ['NetworkPolicy']],
    [{ replicaCount: 2 }, ['PodDisruptionBudget']],
    [{ replicaCount: 2, podDisruptionBudget: { enabled: false } }, []],
    [
      { env: null, secretEnv: null, config: null, serviceMonitor: { enabled: true, rules: false, labels: null } },
      ['Service', 'ServiceMonitor'],
    ],
  ])('%j adds %j', (values, added) => {
    expect(kinds(renderChart(values))).toEqual(['ConfigMap', 'Deployment', 'Service', ...added].sort());
  });

  test.each(Object.keys(EVERY_OPTION))('the option %s renders by itself', (key) => {
    expect(kinds(renderChart({ [key]: EVERY_OPTION[key] }))).toContain('Deployment');
  });

  describe('with every option', () => {
    let objects;
    beforeAll(() => {
      objects = renderChart(EVERY_OPTION, { release: 'other' });
    });

    test('this test knows them all', () => {
      expect(['config', 'rolloutOnConfigChange', ...Object.keys(EVERY_OPTION)].sort()).toEqual(
        Object.keys(DEFAULTS).sort(),
      );
    });

    test('the pod has them', () => {
      const { imagePullSecrets, priorityClassName, nodeSelector, tolerations, affinity } = EVERY_OPTION;
      const { metadata, spec } = find(objects, 'Deployment').spec.template;
      expect(metadata.annotations).toEqual({ on: 'pod' });
      expect(metadata.labels).toMatchObject({ team: 'lab', 'app.kubernetes.io/name': 'badges' });
      expect(spec).toMatchObject({ serviceAccountName: 'reader', automountServiceAccountToken: true });
      expect(spec).toMatchObject({ imagePullSecrets, priorityClassName, nodeSelector, tolerations, affinity });
      expect(spec.topologySpreadConstraints).toEqual([SPREAD]);
      expect(spec.securityContext).toMatchObject({ runAsUser: 568, runAsNonRoot: true });
      expect(spec.volumes).toEqual([
        { name: 'config', configMap: { name: 'mine' } },
        { name: 'secret-0', secret: { secretName: 'ca.example.org' } },
        ...EVERY_OPTION.volumes,
      ]);
    });

    test('the container has them, and each variable once', () => {
      expect(containerOf(objects)).toMatchObject({
        image: `mirror.example.org:5000/promshield:9@${DIGEST}`,
        volumeMounts: [{ name: 'config' }, { name: 'secret-0' }, ...EVERY_OPTION.volumeMounts],
        imagePullPolicy: 'Always',
        envFrom: EVERY_OPTION.envFrom,
        resources: { limits: { memory: '128Mi' } },
        securityContext: { runAsGroup: 568, readOnlyRootFilesystem: true },
        env: [
          { name: 'CONFIG_PATH', value: '/config/badges.yaml' },
          { name: 'HEALTH_PORT', value: '8888' },
          { name: 'RATELIMIT_BY_REAL_IP', value: 'false' },
          { name: 'RATELIMIT_ENABLE', value: 'true' },
          { name: 'RATELIMIT_IP_HEADER', value: 'CF-Connecting-IP' },
          { name: 'RATELIMIT_REDIS_URL', value: REDIS_URL },
          { name: 'RATELIMIT_REQUEST_LIMIT', value: '1000000' },
          { name: 'SERVER_LOGGING', value: 'true' },
          { name: 'TRUSTED_PROXIES', value: '100.64.0.0/10,2001:db8::/32' },
          { name: 'TOKEN', valueFrom: { secretKeyRef: { name: 'grafana', key: 'token' } } },
        ],
      });
    });

    test.each([
      [
        'Service',
        {
          metadata: { annotations: { on: 'service' } },
          spec: {
            type: 'LoadBalancer',
            ipFamilyPolicy: 'PreferDualStack',
            ipFamilies: ['IPv4', 'IPv6'],
            ports: [{ port: 8000 }],
          },
        },
      ],
      ['Deployment', { metadata: { annotations: { on: 'deployment' } } }],
      ['PodDisruptionBudget', { spec: { maxUnavailable: '50%' } }],
      [
        'Ingress',
        {
          metadata: { labels: { on: 'ingress' }, annotations: { on: 'ingress' } },
          spec: {
            ingressClassName: 'outer',
            tls: [{ secretName: 'certificate', hosts: EVERY_OPTION.ingress.hosts }],
            rules: [{ host: '*.example.org' }, { host: 'example.org' }],
          },
        },
      ],
      [
        'HTTPRoute',
        {
          metadata: { labels: { on: 'route' }, annotations: { on: 'route' } },
          spec: {
            parentRefs: [{ group: 'gateway.networking.k8s.io', kind: 'Gateway', name: 'edge' }],
            hostnames: ['example.net'],
            rules: [
              ...EVERY_OPTION.httpRoute.additionalRules,
              {
                matches: EVERY_OPTION.httpRoute.matches,
                backendRefs: [{ group: '', kind: 'Service', port: 8000, weight: 1 }],
                filters: [FILTER],
              },
            ],
          },
        },
      ],
      [
        'ServiceMonitor',
        { metadata: { labels: EVERY_OPTION.serviceMonitor.labels }, spec: { endpoints: [{ interval: '1m' }] } },
      ],
      ['PrometheusRule', { metadata: { labels: EVERY_OPTION.serviceMonitor.labels } }],
      [
        'NetworkPolicy',
        {
          spec: {
            ingress: [{ from: [PEER], ports: [{ port: 8080 }] }, { from: inNamespace('metrics') }, { from: [PEER] }],
            egress: [
              { ports: [{ port: 53 }, { port: 53 }] },
              { to: inNamespace('metrics'), ports: [{ port: 8428 }] },
              { to: inNamespace('data'), ports: [{ port: 6380 }] },
              { to: [PEER] },
            ],
          },
        },
      ],
    ])('the %s has them', (kind, expected) => {
      expect(find(objects, kind)).toMatchObject(expected);
    });

    test('the ServiceAccount has them', () => {
      expect(find(objects, 'ServiceAccount', 'reader').metadata.annotations).toEqual({ on: 'account' });
    });

    test('the alert for a missing replica looks for the job that the new name gives', () => {
      expect(find(objects, 'PrometheusRule').spec.groups[0].rules[0].expr).toContain('job="badges"');
    });

    test('there is no ConfigMap beside the existing one', () => {
      expect(kinds(objects)).not.toContain('ConfigMap');
    });
  });

  test('the longest release name gives names that Kubernetes takes', () => {
    const objects = renderChart({ serviceMonitor: { enabled: true } }, { release: 'a'.repeat(53) });
    for (const { metadata } of objects) expect(metadata.name).toMatch(/^[a-z][a-z-]{0,61}[a-z]$/);
  });

  test('a cluster that cannot sleep before a stop is not asked to', () => {
    expect(containerOf(renderChart({}, { flags: ['--kube-version=v1.29.4-eks'] }))).not.toHaveProperty('lifecycle');
  });

  test('it works as a subchart', () => {
    const parent = scratchFolder();
    const dependencies = [{ name: 'promshield', version: '*', condition: 'promshield.enabled' }];
    writeConfig({ apiVersion: 'v2', name: 'lab', version: '1.0.0', dependencies }, join(parent, 'Chart.yaml'));
    cpSync(CHART, join(parent, 'charts/promshield'), { recursive: true });
    expect(kinds(renderChart({ promshield: { enabled: true } }, { chart: parent }))).toContain('Deployment');
  });
});

describe("values from kromgo's chart", () => {
  test("keep their names and port, and have templates filled in but for a badge's own", () => {
    const objects = renderChart(KROMGO_VALUES, { release: 'kromgo' });
    expect(find(objects, 'Service', 'kromgo').spec.ports).toMatchObject([{ port: 8080 }]);
    expect(find(objects, 'HTTPRoute', 'kromgo').spec.hostnames).toEqual(['kromgo.example.org']);
    expect(configOf(objects)).toMatchObject({
      prometheus: 'http://prom.lab.svc:9090',
      metrics: [{ valueTemplate: '{{ . | humanBytes }}' }],
    });
  });

  test('templates are filled in wherever a host name or the Prometheus URL can stand', () => {
    const [host, url] = ['{{ .Release.Name }}.example.org', 'http://prom.{{ .Release.Namespace }}'];
    const objects = renderChart({
      ingress: { enabled: true, hosts: [host], tlsSecretName: 'certificate' },
      env: { PROMETHEUS_URL: url, PUBLIC_URL: `https://${host}`, OTHER: host },
      config: { prometheus: { url, headers: { other: host } } },
    });
    expect(find(objects, 'Ingress').spec).toMatchObject({
      tls: [{ hosts: ['promshield.example.org'] }],
      rules: [{ host: 'promshield.example.org' }],
    });
    expect(variablesOf(objects)).toMatchObject({
      PROMETHEUS_URL: 'http://prom.lab',
      PUBLIC_URL: 'https://promshield.example.org',
      OTHER: host,
    });
    expect(configOf(objects).prometheus).toEqual({ url: 'http://prom.lab', headers: { other: host } });
  });

  test('braces in a password are no template', () => {
    const config = { prometheus: 'http://me:a{{b@prom' };
    expect(configOf(renderChart({ config }))).toEqual(config);
  });

  const route = (keys) => ({ httpRoute: { enabled: true, ...keys } });
  const { matches, additionalRules } = EVERY_OPTION.httpRoute;
  const rowOf = (name) =>
    readFileSync('docs/deployment.md', 'utf8')
      .split('\n')
      .map((line) => line.split('|'))
      .find((cells) => cells[1]?.includes(`\`${name}\``))?.[2];

  test.each([
    ['image.digest', { image: { digest: DIGEST } }, DIGEST],
    ['httpRoute.matches', route({ matches }), '"/badges"'],
    ['httpRoute.additionalRules', route({ additionalRules }), '"/old"'],
    ['httpRoute.apiVersion', route({ apiVersion: 'gateway.networking.k8s.io/v1' }), 'networking.k8s.io/v1"'],
    ['httpRoute.kind', route({ kind: 'HTTPRoute' }), '"HTTPRoute"'],
  ])('%s works, as the docs say', (name, values, rendered) => {
    expect(JSON.stringify(renderChart(values))).toContain(rendered);
    expect(rowOf(name)).toContain('The same');
  });

  test.each([
    ['server', { server: { logging: true } }, 'env'],
    ['monitoring', { monitoring: { enabled: true } }, 'serviceMonitor.enabled'],
    ['secret.existingSecret', { secret: { existingSecret: 'mine' } }, 'secretEnv'],
    ['secret.prometheusUrl', { secret: { prometheusUrl: 'http://prometheus' } }, 'PROMETHEUS_URL'],
    ['service.metricsEnabled', { service: { metricsEnabled: true } }, 'serviceMonitor.enabled'],
    ['service.metricsPort', { service: { metricsPort: 8081 } }, 'serviceMonitor.enabled'],
    ['ingress.hosts', { ingress: { enabled: true, hosts: [{ host: 'a.example.org', paths: [] }] } }, 'names alone'],
    ['ingress.tls', { ingress: { tls: [{ secretName: 'a' }] } }, 'tlsSecretName'],
    ['livenessProbe', { livenessProbe: { periodSeconds: 5 } }, 'emove'],
    ['readinessProbe', { readinessProbe: { periodSeconds: 5 } }, 'emove'],
    ['tests', { tests: { enabled: true } }, 'emove'],
    ['httpRoute.httpsRedirect', route({ httpsRedirect: true }), 'RequestRedirect'],
    ['httpRoute.apiVersion', route({ apiVersion: 'gateway.networking.k8s.io/v1beta1' }), 'always'],
    ['httpRoute.kind', route({ kind: 'GRPCRoute' }), 'always'],
  ])('%s is refused with what to write, as the docs say', (name, values, way) => {
    expect(() => renderChart(values)).toThrow(new RegExp(`${name} .*kromgo's chart: .*${way}`));
    expect(rowOf(name)).toContain(way);
  });

  test('existingConfigMap may be a name', () => {
    expect(renderChart({ existingConfigMap: 'mine' })).toEqual(renderChart({ existingConfigMap: { name: 'mine' } }));
  });

  test.each([
    ['promshield', 'mirror.lan/promshield'],
    ['lab/promshield', 'mirror.lan/lab/promshield'],
    ['localhost:5000/lab/promshield', 'mirror.lan/lab/promshield'],
  ])('global.imageRegistry moves %s to %s', (repository, moved) => {
    const objects = renderChart({ global: { imageRegistry: 'mirror.lan/' }, image: { repository, tag: '1' } });
    expect(containerOf(objects).image).toBe(`${moved}:1`);
  });

  /** Values with one key left empty, for each key of values.yaml at any depth. */
  function withEmptyKey(map) {
    return Object.entries(map).flatMap(([key, value]) => [
      { [key]: null },
      ...(value.constructor === Object ? withEmptyKey(value).map((inner) => ({ [key]: inner })) : []),
    ]);
  }

  const REQUIRED = /"(image|repository|hosts|parentRefs)":null/;
  const optional = withEmptyKey(DEFAULTS).filter((values) => !REQUIRED.test(JSON.stringify(values)));
  const switches = ['ingress', 'httpRoute', 'serviceMonitor', 'networkPolicy', 'rateLimit'];
  const allOn = { replicaCount: 2, ...Object.fromEntries(switches.map((key) => [key, { enabled: true }])) };

  test.each(optional)('%j renders, and leaves no hole in a variable or a port', (values) => {
    const [[key, value]] = Object.entries(values);
    const objects = renderChart({ ...allOn, [key]: value && { ...allOn[key], ...value } });
    expect(JSON.stringify(objects)).not.toMatch(/"null"|<no value>|<nil>|"port":(null|0)/);
  });
});

describe('the network policy', () => {
  const withPolicy = (values) => ({ ...values, networkPolicy: { enabled: true, ...values.networkPolicy } });
  const withUrl = (prometheus) => ({ config: { prometheus } });
  const egressOf = (values) => find(renderChart(withPolicy(values)), 'NetworkPolicy').spec.egress;
  const rule = (namespaces, ports) => ({ to: namespaces.flatMap(inNamespace), ports: ports.map((port) => ({ port })) });

  function isWarned(values) {
    const file = writeConfig(withPolicy(values));
    return helm('install', 'a', CHART, '--dry-run=client', '--namespace=lab', `--values=${file}`).includes('WARNING');
  }

  test.each([
    [withUrl('http://vm.metrics.svc:8428'), ['metrics', 'monitoring'], [8428, 9090]],
    [withUrl('http://me:p@ss@vm-0.vm.metrics.svc.cluster.local./select/0'), ['metrics', 'monitoring'], [80, 9090]],
    [withUrl({ url: 'http://prometheus:9090' }), ['lab', 'monitoring'], [9090]],
    [withUrl('http://prometheus.monitoring:9090'), ['monitoring'], [9090]],
    [{ ...withUrl('http://a.b.svc'), env: { PROMETHEUS_URL: 'https://c.d.svc' } }, ['d', 'monitoring'], [443, 9090]],
    [{ ...withUrl('http://a.b.svc'), networkPolicy: { prometheus: { namespace: 'c', port: 1 } } }, ['c'], [1]],
  ])('with %j allows %j on %j, and does not warn', (values, namespaces, ports) => {
    expect(egressOf(values)[1]).toEqual(rule(namespaces, ports));
    expect(isWarned(values)).toBe(false);
  });

  test('allows a Prometheus that is given by its address', () => {
    expect(egressOf(withUrl('http://192.0.2.7:9090'))[1].to).toContainEqual({ ipBlock: { cidr: '192.0.2.7/32' } });
  });

  test('allows the Redis of the URL', () => {
    const rateLimit = { enabled: true, redisUrl: 'redis://:word@redis.data.svc:6380/0' };
    expect(egressOf({ rateLimit })[2]).toEqual(rule(['data', 'lab'], [6380, 6379]));
  });

  test.each([
    withUrl('https://prometheus.example.org'),
    withUrl('http://prometheus.lan:9090'),
    withUrl(`\${URL}`),
    { existingConfigMap: 'mine' },
    { secretEnv: { PROMETHEUS_URL: { name: 'a', key: 'b' } } },
  ])('warns where it cannot tell: %j', (values) => {
    expect(isWarned(values)).toBe(true);
  });
});

describe('mistakes', () => {
  const FREE_MAPS = /^(global|config|env|secretEnv|nodeSelector)$|(annotations|labels)$/i;

  /** Values with an unknown key, one for each map of values.yaml whose keys are the chart's. */
  function withUnknownKey(map) {
    const nested = Object.entries(map).filter(([key, value]) => value.constructor === Object && !FREE_MAPS.test(key));
    return [
      { mistyped: 1 },
      ...nested.flatMap(([key, value]) => withUnknownKey(value).map((inner) => ({ [key]: inner }))),
    ];
  }

  test.each(withUnknownKey(DEFAULTS))('%j is refused', (values) => {
    expect(() => renderChart(values)).toThrow(/mistyped/);
  });

  test.each([
    [{ replicaCount: 'two' }, /replicaCount/],
    [{ secretEnv: { TOKEN: { name: 'grafana' } } }, /missing property 'key'/],
    [{ config: { metrics: [] }, existingConfigMap: { name: 'mine' } }, /either config or existingConfigMap/],
    [{ rateLimit: { redisUrl: REDIS_URL } }, /without rateLimit.enabled/],
    [{ existingConfigMap: 'mine', rolloutOnConfigChange: true }, /cannot see into an existingConfigMap/],
    [{ serviceAccount: { annotations: { a: 'b' } } }, /without serviceAccount.create/],
    [{ rateLimit: { trustedProxies: ['lan'] } }, /trustedProxies/],
    [{ image: null }, /image.repository must name the image/],
    [{ ingress: { enabled: true, hosts: null } }, /ingress.hosts must name a host/],
    [{ httpRoute: { enabled: true, parentRefs: null } }, /httpRoute.parentRefs must name a gateway/],
    [{ env: { KROMGO_SERVER_PORT: 80 } }, /KROMGO_SERVER_PORT cannot be set/],
  ])('%j is refused with its cause', (values, message) => {
    expect(() => renderChart(values)).toThrow(message);
  });
});

describe('the chart and the Kustomize manifests', () => {
  /** Leaves out what only a Helm release has: its labels, its namespace and its version. */
  function withoutRelease(objects) {
    const isReleaseLabel = /^(app.kubernetes.io\/(instance|version|managed-by)|helm.sh\/chart)$/;
    const text = JSON.stringify(objects, (key, value) => (isReleaseLabel.test(key) ? undefined : value))
      .replaceAll(/"image":"promshield:[^"]+"/g, '"image":"promshield"')
      .replaceAll(/,?namespace=\\"lab\\",service=\\"promshield-health\\"/g, '')
      .replaceAll(/(?<=\w)\{\}/g, '');
    return JSON.parse(text);
  }

  /** By kind and name, without what has no meaning: the order of variables, and the layout of the config. */
  function comparable(objects) {
    containerOf(objects).env.sort((a, b) => a.name.localeCompare(b.name));
    const entries = objects
      .filter(({ metadata }) => metadata.name !== 'promshield-redis')
      .map(({ apiVersion, kind, metadata, spec, data }) => [
        `${apiVersion} ${kind} ${metadata.name}`,
        spec ?? parse(data['config.yaml']),
      ]);
    return Object.fromEntries(entries);
  }

  test.each([
    [[], {}],
    [['ingress'], { ingress: { enabled: true } }],
    [['httproute'], { httpRoute: { enabled: true } }],
    [['monitoring'], { serviceMonitor: { enabled: true } }],
    [['replicas'], { replicaCount: 3, rateLimit: { enabled: true, redisUrl: REDIS_URL } }],
  ])('give the same objects for the base with %j', (components, values) => {
    expect(comparable(withoutRelease(renderChart(values)))).toEqual(comparable(baseWith(components)));
  });

  test('give the same network policy, but for the Redis that only a component brings along', () => {
    const { spec } = find(baseWith(['network-policy']), 'NetworkPolicy');
    spec.egress = spec.egress.filter((rule) => !JSON.stringify(rule).includes('promshield-redis'));
    expect(find(withoutRelease(renderChart({ networkPolicy: { enabled: true } })), 'NetworkPolicy').spec).toEqual(spec);
  });
});

describe('the gateway on what is rendered', () => {
  let prometheus;
  beforeAll(async () => {
    prometheus = await startPrometheus();
  });

  /** Does the kubelet's part, under a folder. `existing` has the Secrets and ConfigMaps that the chart does not make. */
  function mountVolumes(objects, root, existing = {}) {
    const { volumes } = find(objects, 'Deployment').spec.template.spec;
    for (const { name, mountPath } of containerOf(objects).volumeMounts) {
      const { configMap, secret } = volumes.find((volume) => volume.name === name);
      const source = configMap?.name ?? secret.secretName;
      mkdirSync(join(root, mountPath), { recursive: true });
      for (const [key, text] of Object.entries(existing[source] ?? find(objects, 'ConfigMap', source).data))
        writeFileSync(join(root, mountPath, key), text);
    }
  }

  /** Only the ports and the root folder differ from a real pod's. */
  async function startPod(objects, existing = {}) {
    const root = scratchFolder();
    mountVolumes(objects, root, existing);
    const container = containerOf(objects);
    const variables = Object.fromEntries(
      container.env.map(({ name, value, valueFrom }) => [
        name,
        value ?? existing[valueFrom.secretKeyRef.name][valueFrom.secretKeyRef.key],
      ]),
    );
    const env = {
      ...variables,
      CONFIG_PATH: join(root, variables.CONFIG_PATH ?? '/config/config.yaml'),
      SERVER_HOST: LOOPBACK,
      SERVER_PORT: await freePort(),
      HEALTH_HOST: LOOPBACK,
      HEALTH_PORT: await freePort(),
    };
    const probe = `http://${LOOPBACK}:${env.HEALTH_PORT}${container.readinessProbe.httpGet.path}`;
    await launch(process.execPath, [BIN], { env }, probe);
    const get = (path, headers) => fetch(`http://${LOOPBACK}:${env.SERVER_PORT}${path}`, { headers });
    return { root, get, badge: async (name) => said(await (await get(`/badges/${name}`)).text()) };
  }

  test('serves the starter config', async () => {
    const pod = await startPod(renderChart({ env: { PROMETHEUS_URL: prometheus.url } }));
    expect(await pod.badge('targets')).toMatch(/^targets up: (\d|no data)$/);
  });

  test('gets templates, dollars, several lines and large numbers as they were written', async () => {
    const values = `
config:
  prometheus: ${prometheus.url}
  metrics:
    - { name: go, query: vector(2560), valueTemplate: "{{ . | humanBytes }}" }
    - { name: handlebars, query: vector(1.26), valueTemplate: "{{round result 1}} °C" }
    - name: dollar
      query: |
        label_replace(
          vector(1), "word", "a\${1}b", "none", "(.*)")
      label: word
    - name: large
      query: vector(1)
      colors: [{ color: green, min: 0, max: 10000000000 }]
`;
    const objects = renderChart(values);
    expect(configOf(objects)).toEqual(parse(values).config);
    const pod = await startPod(objects);
    expect(await pod.badge('go')).toBe('go: 2.5KB');
    expect(await pod.badge('handlebars')).toBe('handlebars: 1.3 °C');
    expect(await pod.badge('dollar')).toBe('dollar: ab');
  });

  test('reloads a changed config, which leaves the Deployment as it was', async () => {
    const withQuery = (query) =>
      renderChart({ config: { prometheus: prometheus.url, metrics: [{ name: 'a', query }] } });
    const before = withQuery('vector(1)');
    const after = withQuery('vector(2)');
    expect(find(after, 'Deployment')).toEqual(find(before, 'Deployment'));
    const pod = await startPod(before);
    expect(await pod.badge('a')).toBe('a: 1');
    mountVolumes(after, pod.root);
    await waitFor('the new config', async () => (await pod.badge('a')) === 'a: 2');
  });

  test('takes an existing ConfigMap, secrets as variables and files, and the rate limit', async () => {
    const backend = await proxy(prometheus.url);
    const config = {
      prometheus: { url: backend.url, basicAuth: { username: `\${LOGIN}`, passwordFile: '../secrets/login/password' } },
      metrics: [{ name: 'a', query: 'vector(1)' }],
    };
    const objects = renderChart({
      existingConfigMap: { name: 'mine', key: 'badges.yaml' },
      secretEnv: { LOGIN: { name: 'login', key: 'user' } },
      secretMounts: ['login'],
      rateLimit: { enabled: true, requestLimit: 2_000_000 },
    });
    const pod = await startPod(objects, {
      mine: { 'badges.yaml': JSON.stringify(config) },
      login: { user: 'me', password: 'word' },
    });
    expect(await pod.badge('a')).toBe('a: 1');
    expect(backend.requests.at(-1).headers.authorization).toBe(`Basic ${btoa('me:word')}`);
    expect((await pod.get('/badges/a')).headers.get('x-ratelimit-limit')).toBe('2000000');
  });

  test('counts a visitor once, whatever X-Real-IP a gateway passes on', async () => {
    const rateLimit = { enabled: true, requestLimit: 1 };
    const pod = await startPod(renderChart({ env: { PROMETHEUS_URL: prometheus.url }, rateLimit }));
    const status = async (forwarded, claimed) =>
      (await pod.get('/badges/targets', { 'x-forwarded-for': forwarded, 'x-real-ip': claimed })).status;
    expect(await status('192.0.2.1', '198.51.100.1')).toBe(200);
    expect(await status('192.0.2.1', '198.51.100.2')).toBe(429);
    expect(await status('192.0.2.2', '198.51.100.2')).toBe(200);
  });

  test("passes a strict check on the Flux example's values", async () => {
    const documents = parseAllDocuments(readFileSync('deploy/flux/promshield.yaml', 'utf8'));
    const release = find(
      documents.map((document) => document.toJS()),
      'HelmRelease',
    );
    const config = writeConfig(find(renderChart(release.spec.values), 'ConfigMap').data['config.yaml']);
    expect(await promshield(['check', '--strict', '--config', config])).toMatchObject({ code: 0 });
  });
});
