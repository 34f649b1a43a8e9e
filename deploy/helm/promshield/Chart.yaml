apiVersion: v2
name: promshield
description: Publishes chosen Prometheus values as badges, graphs and a status page, and nothing else
type: application
# Both follow package.json.
version: 0.1.0
appVersion: 0.1.0
# The first version with networking.k8s.io/v1 Ingress and seccompProfile.
kubeVersion: ">=1.19.0-0"
keywords: [prometheus, badges, status-page]
annotations:
  artifacthub.io/license: MIT
# The release workflow adds `home` and `sources`, which name the repository that publishes the chart.
