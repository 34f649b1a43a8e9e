prometheus: http://prometheus-operated.monitoring.svc:9090
hideAll: false

metrics:
  - name: targets
    title: targets up
    query: sum(up)
    color: green
