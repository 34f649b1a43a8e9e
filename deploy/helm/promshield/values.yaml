global:
  # A mirror to pull from. It replaces the registry in image.repository.
  imageRegistry: ""

image:
  # A published chart has the published image here.
  repository: promshield
  # Default: the chart's appVersion.
  tag: ""
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# Takes the place of "promshield" in the objects' names and labels. It cannot be changed on an installed release.
nameOverride: ""
# The name of the objects. Default: the release's name, with "-promshield" unless it has that word.
fullnameOverride: ""

# Becomes config.yaml. A change is reloaded without a restart.
# Helm fills in {{ }} in the Prometheus URL alone, so a badge's templates need no escaping.
# Left empty, it is one badge, "targets", from http://prometheus-operated.monitoring.svc:9090.
config: {}
# Replaces the pods when `config` changes. A config with an error then fails the rollout, and Helm and Flux report it.
rolloutOnConfigChange: false

# A ConfigMap of your own, instead of `config`. All of its keys appear in /config. Its name alone will do too.
existingConfigMap:
  name: ""
  key: config.yaml

# Variables, such as PROMETHEUS_URL or PUBLIC_URL. Helm fills in {{ }} in those two. The ports are the chart's to set.
env: {}
# Variables from existing Secrets, such as `GRAFANA_TOKEN: { name: grafana, key: token }`.
secretEnv: {}
envFrom: []
# Names of existing Secrets. Each key appears as the file /secrets/NAME/KEY, for passwordFile, caFile and the like.
secretMounts: []
# Further volumes of the pod, and where the container mounts them.
volumes: []
volumeMounts: []

# promshield does not talk to the Kubernetes API. An account is for a cloud identity or a service mesh.
serviceAccount:
  create: false
  # Default: the objects' name with `create`, and the namespace's default account without.
  name: ""
  annotations: {}
  # Gives the pod a token for the Kubernetes API.
  automount: false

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
  # The header with that address. Name one that your proxy sets itself: a visitor can forge one that is only passed on.
  # With "", the chart leaves RATELIMIT_IP_HEADER unset.
  ipHeader: X-Forwarded-For
  # The CIDRs of the proxies whose headers are believed. Default: loopback and the private ranges.
  trustedProxies: []
  # Shares the limit between replicas. Put a URL with a password into secretEnv, as RATELIMIT_REDIS_URL.
  redisUrl: ""

service:
  type: ClusterIP
  port: 80
  # SingleStack, PreferDualStack or RequireDualStack.
  ipFamilyPolicy: ""
  ipFamilies: []
  annotations: {}

ingress:
  enabled: false
  className: ""
  labels: {}
  annotations: {}
  # Helm fills in {{ }} in each.
  hosts: [badges.example.org]
  # The Secret with the certificate for those hosts.
  tlsSecretName: ""

httpRoute:
  enabled: false
  labels: {}
  annotations: {}
  parentRefs:
    - name: external
      namespace: gateway
  # Helm fills in {{ }} in each.
  hostnames: [badges.example.org]
  # The requests that go to promshield, and Gateway API filters for them. Default: every path.
  matches: []
  filters: []
  # Further rules, as they are written. They stand before promshield's own.
  additionalRules: []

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
    # Default: the one in the Prometheus URL, and "monitoring".
    namespace: ""
    # Default: the one in the URL, and 9090.
    port: ""
  redis:
    # Default: the one in the Redis URL, and the release's.
    namespace: ""
    # Default: the one in the URL, and 6379.
    port: ""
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

deploymentAnnotations: {}
podAnnotations: {}
podLabels: {}
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
# Default: several replicas prefer different nodes.
topologySpreadConstraints: []
