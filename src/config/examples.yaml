# A value for each key of the config, for docs/reference.md. The first that is found for a key is shown.
# A feature may keep its own in an examples.yaml in its folder. Each document here must load without an error.
prometheus: http://prometheus:9090
badges:
  - id: cpu
    query: avg(node_load1)
    title: CPU
    unit: percent
    decimals: 1
    prefix: v
    suffix: " left"
    noData: 0
    colors:
      - { color: orange, min: 60, max: 85, valueOverride: busy }
    color: blue
    labelColor: "#24292f"
    style: flat-square
    icon: mdi:server
    sparkline: 24h
    each: instance
    type: range
    range: { last: 7d, offset: 1d, step: 10m, reduce: max }
    history: { enabled: true, maxDuration: 7d }
    hidden: true
    formats: [badge, shields]
    publicLabels: [version]
    cacheSeconds: 300
  - id: pods
    query: up
    label: version
    valueTemplate: "{{round value}} pods"
    colorExpr: 'result > 80 ? "red" : "green"'
    gallery: { hidden: true }
    timeseries: { enabled: true }
  - id: memory
    query: up
    valueExpr: string(result) + " W"
  - id: older
    query: up
    value: string(result) + " W"
graphs:
  - id: load
    query: node_load1
    title: Load
    last: 24h
    maxDuration: 7d
    step: 10m
    unit: bytes/s
    decimals: 1
    yMin: 0
    yMax: 100
    legend: "{{labels.instance}}"
    color: [green, orange]
    fill: true
    markLine: [average, max]
    theme: auto
    width: 830
    height: 240
    publicLabels: [instance]
    hidden: true
    gallery: { hidden: true }
    font: Verdana
  - id: power
    query: up
    valueTemplate: "{{value}} W"
  - id: other
    query: up
    valueExpr: string(result) + " W"
cards:
  - id: overview
    title: Homelab
    items: [cpu, status/health]
    columns: 3
    theme: dark
status:
  title: Homelab
  description: What runs in my basement
  logo: mdi:server
  url: https://example.org
  home: true
  days: 90
  order: [Websites, Network]
  links: { Blog: https://blog.example.org }
  thresholds: { uptime: [99.9, 99, 98, 95, 90], latencyMs: [100, 200, 400, 800, 1600], certDays: [21, 7] }
  notices:
    - kind: maintenance
      title: New disks
      text: Back within the hour.
      from: 2027-01-09 08:00
      until: 2027-01-09 09:00
      repeat: weekly
      services: [Blog]
  services:
    - source: blackbox
      match: '{job="websites"}'
      group: Websites
      nameLabel: target
      names: { "nas:445": File server }
      lookback: 15m
      downWhen: all
    - { source: up, match: '{job!=""}', groupLabel: namespace }
auth:
  username: me
  password: ${PAGE_PASSWORD}
  protect: all
timezone: Europe/Berlin
templates: { pods: "{{value}} pods" }
defaults:
  badge: { style: flat-square, labelColor: "#24292f", size: 14, font: Verdana, gallery: { hidden: true } }
  graph: { theme: auto, width: 830 }
  hidden: true
  cacheSeconds: 300
  timeseries: { enabled: true }
cache: { enabled: false, maxAge: 300, ttl: 30s, staleIfError: 1h }
gallery: { enabled: false }
favicon: R0lGODlhAQABAAAAACw=
metrics: [{ name: up, query: up }]
hideAll: false
history: { enabled: true }
badge: { size: 14, font: Verdana }
---
prometheus:
  url: https://prometheus.example.org
  headers: { X-Scope-OrgID: homelab }
  params: { partial_response: "false" }
  basicAuth: { username: me, password: "${PROMETHEUS_PASSWORD}" }
  tls: { caFile: ca.pem, certFile: client.pem, keyFile: client-key.pem, insecureSkipVerify: true }
auth: { username: me, passwordFile: password.txt }
badges: [{ name: cpu, query: up }]
graphs: [{ name: load, queries: { Busy: node_load1, Cores: machine_cpu_cores } }]
---
prometheus: { basicAuth: { username: me, passwordFile: /run/secrets/password } }
---
badges: [{ id: cpu, query: node_load1, each: instance }]
cards: [{ id: machines, layout: table, items: [cpu], sort: cpu }]
---
prometheus: { bearerToken: "${PROMETHEUS_TOKEN}" }
---
prometheus: { bearerTokenFile: /run/secrets/token }
