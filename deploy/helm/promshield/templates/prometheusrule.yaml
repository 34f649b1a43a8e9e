{{- if and (.Values.serviceMonitor).enabled (.Values.serviceMonitor).rules }}
{{- /* Only this release's series, so that another release cannot hide its outage. */}}
{{- $release := printf `namespace="%s",service="%s-health"` .Release.Namespace (include "promshield.fullname" .) }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "promshield.metadataWith" (list . .Values.serviceMonitor) | nindent 2 }}
spec:
  groups:
    - name: promshield
      rules:
        - alert: PromshieldDown
          expr: absent(up{job="{{ include "promshield.name" . }}",{{ $release }}} == 1)
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: No promshield replica is up.
        - alert: PromshieldConfigRejected
          expr: min(promshield_config_last_reload_successful{ {{- $release }}}) == 0
          for: 5m
          labels:
            severity: warning
          annotations:
            summary: promshield runs on an old config, and would not start with the new one.
        - alert: PromshieldQueriesFailing
          expr: sum(rate(promshield_queries_total{outcome="failed",{{ $release }}}[10m])) / sum(rate(promshield_queries_total{ {{- $release }}}[10m])) > 0.2
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: More than a fifth of promshield's queries fail.
        - alert: PromshieldRedisAway
          expr: sum(rate(promshield_redis_fallbacks_total{ {{- $release }}}[5m])) > 0
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: Each promshield replica limits alone, because Redis does not answer.
{{- end }}
