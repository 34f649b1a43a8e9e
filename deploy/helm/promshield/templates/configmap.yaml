{{- if not (include "promshield.existingConfigMap" . | fromYaml).name }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "promshield.metadata" . | nindent 2 }}
data:
  config.yaml: |
    {{- include "promshield.config" . | nindent 4 }}
{{- else if .Values.config }}
{{- fail "set either config or existingConfigMap.name: with both, config would be ignored" }}
{{- else if .Values.rolloutOnConfigChange }}
{{- fail "rolloutOnConfigChange needs config: the chart cannot see into an existingConfigMap" }}
{{- end }}
