{{- if not .Values.existingConfigMap.name }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "promshield.metadata" . | nindent 2 }}
data:
  {{- /* The starter is not in values.yaml, because Helm would merge it into every user's config. */}}
  config.yaml: |
    {{- .Values.config | default (.Files.Get "starter-config.yaml" | fromYaml) | toYaml | nindent 4 }}
{{- else if .Values.config }}
{{- fail "set either config or existingConfigMap.name: with both, config would be ignored" }}
{{- end }}
