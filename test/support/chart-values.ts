export const REDIS_URL = 'redis://promshield-redis:6379';
export const DIGEST = `sha256:${'0'.repeat(64)}`;
export const PEER = { ipBlock: { cidr: '192.0.2.0/24' } };
export const SPREAD = { maxSkew: 2, topologyKey: 'zone', whenUnsatisfiable: 'DoNotSchedule' };
const AFFINITY = {
  podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey: 'zone' }] },
};

export const FILTER = {
  type: 'ResponseHeaderModifier',
  responseHeaderModifier: { set: [{ name: 'X-Robots-Tag', value: 'noindex' }] },
};

/** Each value of the chart but `config` and `rolloutOnConfigChange`, which exclude `existingConfigMap`. */
export const EVERY_OPTION = {
  global: { imageRegistry: 'mirror.example.org:5000' },
  image: { repository: 'registry.example.org/promshield', tag: '9', digest: DIGEST, pullPolicy: 'Always' },
  imagePullSecrets: [{ name: 'pull' }],
  nameOverride: 'badges',
  fullnameOverride: 'promshield',
  existingConfigMap: { name: 'mine', key: 'badges.yaml' },
  env: { SERVER_LOGGING: true, RATELIMIT_REQUEST_LIMIT: 1_000_000, TOKEN: 'loses to the secret' },
  secretEnv: { TOKEN: { name: 'grafana', key: 'token' } },
  envFrom: [{ secretRef: { name: 'more' } }],
  secretMounts: ['ca.example.org'],
  volumes: [{ name: 'icons', configMap: { name: 'icons' } }],
  volumeMounts: [{ name: 'icons', mountPath: '/icons' }],
  serviceAccount: { create: true, name: 'reader', annotations: { on: 'account' }, automount: true },
  replicaCount: 2,
  podDisruptionBudget: { maxUnavailable: '50%' },
  rateLimit: {
    enabled: true,
    byRealIp: false,
    ipHeader: 'CF-Connecting-IP',
    trustedProxies: ['100.64.0.0/10', '2001:db8::/32'],
    redisUrl: REDIS_URL,
  },
  service: {
    type: 'LoadBalancer',
    port: 8000,
    ipFamilyPolicy: 'PreferDualStack',
    ipFamilies: ['IPv4', 'IPv6'],
    annotations: { on: 'service' },
  },
  ingress: {
    enabled: true,
    labels: { on: 'ingress' },
    className: 'outer',
    annotations: { on: 'ingress' },
    hosts: ['*.example.org', 'example.org'],
    tlsSecretName: 'certificate',
  },
  httpRoute: {
    enabled: true,
    annotations: { on: 'route' },
    labels: { on: 'route' },
    filters: [FILTER],
    matches: [{ path: { type: 'PathPrefix', value: '/badges' } }],
    additionalRules: [{ matches: [{ path: { type: 'Exact', value: '/old' } }], filters: [FILTER] }],
    parentRefs: [{ name: 'edge' }],
    hostnames: ['example.net'],
  },
  serviceMonitor: { enabled: true, labels: { 'app.kubernetes.io/instance': 'stack' }, interval: '1m' },
  networkPolicy: {
    enabled: true,
    from: [PEER],
    prometheus: { namespace: 'metrics', port: 8428 },
    redis: { namespace: 'data', port: 6380 },
    extraIngress: [{ from: [PEER] }],
    extraEgress: [{ to: [PEER] }],
  },
  resources: { limits: { memory: '128Mi' } },
  podSecurityContext: { runAsUser: 568 },
  securityContext: { runAsGroup: 568 },
  deploymentAnnotations: { on: 'deployment' },
  podAnnotations: { on: 'pod' },
  podLabels: { team: 'lab', 'app.kubernetes.io/name': 'loses to the selector' },
  priorityClassName: 'low',
  nodeSelector: { disk: 'ssd' },
  tolerations: [{ operator: 'Exists' }],
  affinity: AFFINITY,
  topologySpreadConstraints: [SPREAD],
};

/** Values in the form that users of kromgo's chart have. */
export const KROMGO_VALUES = `
nameOverride: kromgo
replicaCount: 2
podLabels:
deploymentAnnotations:
  reloader.stakater.com/auto: "true"
serviceAccount:
  create: true
service:
  port: 8080
httpRoute:
  enabled: true
  parentRefs: [{ name: edge, namespace: network, sectionName: https }]
  hostnames: ["{{ .Release.Name }}.example.org"]
resources:
  limits: { memory: 64Mi }
config:
  prometheus: http://prom.{{ .Release.Namespace }}.svc:9090
  metrics:
    - { name: memory, query: sum(node_memory_MemTotal_bytes), valueTemplate: "{{ . | humanBytes }}" }
`;
