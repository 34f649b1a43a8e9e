prometheus: http://prometheus-operated:9090
hideAll: false

metrics:
  - name: nodes
    query: count(kube_node_info)
    icon: si:kubernetes
