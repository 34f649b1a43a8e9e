apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: promshield
spec:
  groups:
    - name: promshield
      rules:
        - alert: PromshieldDown
          expr: absent(up{job="promshield"} == 1)
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: No promshield replica is up.
        - alert: PromshieldConfigRejected
          expr: min(promshield_config_last_reload_successful) == 0
          for: 5m
          labels:
            severity: warning
          annotations:
            summary: promshield runs on an old config, and would not start with the new one.
        - alert: PromshieldQueriesFailing
          expr: sum(rate(promshield_queries_total{outcome="failed"}[10m])) / sum(rate(promshield_queries_total[10m])) > 0.2
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: More than a fifth of promshield's queries fail.
        - alert: PromshieldRedisAway
          expr: sum(rate(promshield_redis_fallbacks_total[5m])) > 0
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: Each promshield replica limits alone, because Redis does not answer.
