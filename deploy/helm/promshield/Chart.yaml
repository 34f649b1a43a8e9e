apiVersion: v2
name: promshield
description: Publishes chosen Prometheus values as badges, graphs and a status page, and nothing else
type: application
# Both follow package.json.
version: 0.1.0
appVersion: 0.1.0
keywords: [prometheus, badges, status-page]
annotations:
  artifacthub.io/license: MIT
