name: promshield

x-hardened: &hardened
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  promshield:
    <<: *hardened
    build: ../..
    image: promshield
    mem_limit: 64m
    # The only port that other machines can reach.
    ports: ["8080:8080"]
    environment:
      PROMETHEUS_URL: http://prometheus:9090
      RATELIMIT_ENABLE: "true"
      RATELIMIT_REQUEST_LIMIT: "300"
    # The folder, not the file: an editor replaces the file, and a mount of it would keep the old one.
    volumes: ["./promshield:/config:ro"]

  prometheus:
    <<: *hardened
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=91d
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  node-exporter:
    <<: *hardened
    image: prom/node-exporter:v1.9.1
    command: [--path.rootfs=/host]
    pid: host
    volumes: ["/:/host:ro"]

  blackbox:
    <<: *hardened
    image: prom/blackbox-exporter:v0.27.0
    command: [--config.file=/etc/blackbox/blackbox.yml]
    volumes: ["./blackbox:/etc/blackbox:ro"]

  alertmanager:
    <<: *hardened
    image: prom/alertmanager:v0.28.1
    ports: ["127.0.0.1:9093:9093"]
    volumes: ["./alertmanager:/etc/alertmanager:ro", "alertmanager:/alertmanager"]

volumes:
  prometheus:
  alertmanager:
