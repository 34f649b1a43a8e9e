# Put in your repository's registry, your host and your config.
apiVersion: source.toolkit.fluxcd.io/v1
kind: OCIRepository
metadata:
  name: promshield
  namespace: monitoring
spec:
  interval: 1h
  url: oci://registry.example.org/promshield/charts/promshield
  ref:
    semver: 0.x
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
    # Keeps Flux's substitution away from ${1} in a query and ${NAME} in the prometheus block.
    kustomize.toolkit.fluxcd.io/substitute: disabled
spec:
  interval: 1h
  chartRef:
    kind: OCIRepository
    name: promshield
  values:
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
      hideAll: false
      metrics:
        - name: nodes
          query: count(kube_node_info)
          icon: si:kubernetes
          publicLabels: []
        - name: memory
          query: sum(node_memory_MemTotal_bytes)
          valueTemplate: "{{ . | humanBytes }}"
          publicLabels: []
