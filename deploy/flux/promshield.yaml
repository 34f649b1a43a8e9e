# Put in the registry and repository that publish the chart, your host and your config.
apiVersion: source.toolkit.fluxcd.io/v1
kind: OCIRepository
metadata:
  name: promshield
  namespace: monitoring
spec:
  interval: 1h
  url: oci://registry.example.org/promshield/charts/promshield
  ref:
    # Renovate can raise this.
    tag: 0.1.0
  # Refuses a chart that the repository's release workflow did not sign. This needs Flux 2.8 or newer.
  verify:
    provider: cosign
    matchOIDCIdentity:
      - issuer: ^https://token\.actions\.githubusercontent\.com$
        subject: ^https://github\.com/OWNER/REPOSITORY/\.github/workflows/ci\.yaml@refs/tags/v.+$
  layerSelector:
    mediaType: application/vnd.cncf.helm.chart.content.v1.tar+gzip
    operation: copy
---
apiVersion: helm.toolkit.fluxcd.io/v2
kind: HelmRelease
metadata:
  name: promshield
  namespace: monitoring
  annotations:
    # Keeps Flux's substitution away from ${1} in a query and ${NAME} in the prometheus section.
    kustomize.toolkit.fluxcd.io/substitute: disabled
spec:
  interval: 1h
  chartRef:
    kind: OCIRepository
    name: promshield
  values:
    # A config with an error then fails the release, instead of waiting for the next pod to start.
    rolloutOnConfigChange: true
    env:
      PUBLIC_URL: https://badges.example.org
    httpRoute:
      enabled: true
      parentRefs:
        - name: external
          namespace: gateway
      hostnames: [badges.example.org]
    serviceMonitor:
      enabled: true
    config:
      prometheus: http://prometheus-operated:9090
      badges:
        - id: nodes
          query: count(kube_node_info)
          icon: si:kubernetes
        - id: memory
          query: sum(node_memory_MemTotal_bytes)
          valueTemplate: "{{humanBytes value}}"
