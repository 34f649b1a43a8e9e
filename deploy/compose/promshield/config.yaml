hideAll: false

metrics:
  - name: cpu
    query: 100 * (1 - avg(rate(node_cpu_seconds_total{mode="idle"}[2m])))
    decimals: 1
    suffix: "%"
    icon: mdi:chip
    sparkline: 1h
    colors: &load
      - { color: green, max: 60 }
      - { color: orange, max: 85 }
      - { color: red }
  - name: memory
    query: 100 * (1 - sum(node_memory_MemAvailable_bytes) / sum(node_memory_MemTotal_bytes))
    decimals: 0
    suffix: "%"
    icon: mdi:memory
    colors: *load
  - name: uptime
    query: time() - max(node_boot_time_seconds)
    valueTemplate: "{{humanizeDuration value}}"
  - name: alerts
    query: count(ALERTS{alertstate="firing"})
    noData: 0
    colors:
      - { color: green, max: 0 }
      - { color: red }

graphs:
  - id: load
    title: Load average
    query: max(node_load1)
    maxDuration: 7d
    theme: auto
    fill: true

status:
  title: Homelab
  services:
    - source: blackbox
      match: '{job="probes"}'
      nameLabel: service
