{{- if (.Values.serviceMonitor).enabled }}
{{- /* A Service of its own, so that the routed one never has the health port. */}}
apiVersion: v1
kind: Service
metadata:
  name: {{ include "promshield.fullname" . }}-health
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "promshield.labels" . | nindent 4 }}
    app.kubernetes.io/component: health
spec:
  clusterIP: None
  {{- with include "promshield.ipFamilies" . }}{{ trim . | nindent 2 }}{{ end }}
  selector:
    {{- include "promshield.selectorLabels" . | nindent 4 }}
  ports:
    - name: health
      port: 8888
      targetPort: health
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "promshield.metadataWith" (list . .Values.serviceMonitor) | nindent 2 }}
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "promshield.selectorLabels" . | nindent 6 }}
      app.kubernetes.io/component: health
  endpoints:
    - port: health
      {{- with .Values.serviceMonitor.interval }}
      interval: {{ . }}
      {{- end }}
{{- end }}
