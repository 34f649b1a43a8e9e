{{- if and (.Values.podDisruptionBudget).enabled (gt (int .Values.replicaCount) 1) }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "promshield.metadata" . | nindent 2 }}
spec:
  maxUnavailable: {{ dig "maxUnavailable" 1 .Values.podDisruptionBudget }}
  selector:
    matchLabels:
      {{- include "promshield.selectorLabels" . | nindent 6 }}
{{- end }}
