{{- if (.Values.serviceAccount).create }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- $metadata := include "promshield.metadataWith" (list . .Values.serviceAccount) | fromYaml }}
  {{- set $metadata "name" (include "promshield.serviceAccountName" .) | toYaml | nindent 2 }}
{{- else if (.Values.serviceAccount).annotations }}
{{- fail "serviceAccount.annotations does nothing without serviceAccount.create" }}
{{- end }}
