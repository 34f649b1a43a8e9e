image:
  # A published chart has the published image here.
  repository: promshield
  # Default: the chart's appVersion.
  tag: ""
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# The name of the objects. Default: the release's name, with "-promshield" unless it has that word.
fullnameOverride: ""

# Becomes config.yaml. Templates in it need no escaping, and a change is reloaded without a restart.
# Left empty, it is one badge, "targets", from http://prometheus-operated.monitoring.svc:9090.
config: {}

# A ConfigMap of your own, instead of `config`. All of its keys appear in /config.
existingConfigMap:
  name: ""
  key: config.yaml

# Variables, such as PROMETHEUS_URL or PUBLIC_URL. The ports are the chart's to set.
env: {}
# Variables from existing Secrets, such as `GRAFANA_TOKEN: { name: grafana, key: token }`.
secretEnv: {}
envFrom: []
# Names of existing Secrets. Each key appears as the file /secrets/NAME/KEY, for passwordFile, caFile and the like.
secretMounts: []

replicaCount: 1
# Made only for more than one replica.
podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

rateLimit:
  enabled: false
  # For each client, in a minute.
  requestLimit: 300
  # By the address that the ingress reports.
  byRealIp: true
  # Shares the limit between replicas. Put a URL with a password into secretEnv, as RATELIMIT_REDIS_URL.
  redisUrl: ""

service:
  type: ClusterIP
  port: 80
  annotations: {}

ingress:
  enabled: false
  className: ""
  annotations: {}
  hosts: [badges.example.org]
  # The Secret with the certificate for those hosts.
  tlsSecretName: ""

httpRoute:
  enabled: false
  annotations: {}
  parentRefs:
    - name: external
      namespace: gateway
  hostnames: [badges.example.org]

serviceMonitor:
  enabled: false
  # Any that your Prometheus selects by. The alert rules get them too.
  labels: {}
  interval: ""
  # A PrometheusRule with alerts for promshield itself.
  rules: true

# Allows the public port, DNS, Prometheus, and Redis if there is a URL for it. Ports are the pods', not the Services'.
networkPolicy:
  enabled: false
  # Peers that may reach the public port. Default: all.
  from: []
  # It is queried, and may scrape the health port.
  prometheus:
    namespace: monitoring
    port: 9090
  redis:
    # Default: the release's.
    namespace: ""
    port: 6379
  extraIngress: []
  extraEgress: []

resources:
  requests:
    cpu: 10m
    memory: 64Mi
  limits:
    memory: 64Mi

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  seccompProfile:
    type: RuntimeDefault
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

podAnnotations: {}
podLabels: {}
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
# Default: several replicas prefer different nodes.
topologySpreadConstraints: []
