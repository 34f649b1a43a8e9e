global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: [alertmanager:9093]

scrape_configs:
  - job_name: prometheus
    static_configs:
      - targets: [prometheus:9090]
  - job_name: promshield
    static_configs:
      - targets: [promshield:8888]
  - job_name: node
    static_configs:
      - targets: [node-exporter:9100]

  # Add your own services here. Each appears on the status page under its `service` label.
  - job_name: probes
    metrics_path: /probe
    params:
      module: [http]
    static_configs:
      - targets: [http://prometheus:9090/-/ready]
        labels: { service: Prometheus }
      - targets: [http://alertmanager:9093/-/ready]
        labels: { service: Alertmanager }
    relabel_configs:
      - { source_labels: [__address__], target_label: __param_target }
      - { source_labels: [__address__], target_label: instance }
      - { target_label: __address__, replacement: "blackbox:9115" }
