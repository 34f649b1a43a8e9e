prometheus: http://prometheus-operated:9090

badges:
  - id: nodes
    query: count(kube_node_info)
    icon: si:kubernetes
