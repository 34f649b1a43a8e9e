apiVersion: v1
kind: Service
metadata:
  {{- include "promshield.metadataWith" (list . .Values.service) | nindent 2 }}
spec:
  {{- if ne ((.Values.service).type | default "ClusterIP") "ClusterIP" }}
  type: {{ .Values.service.type }}
  {{- end }}
  {{- with include "promshield.ipFamilies" . }}{{ trim . | nindent 2 }}{{ end }}
  selector:
    {{- include "promshield.selectorLabels" . | nindent 4 }}
  ports:
    - name: http
      port: {{ include "promshield.servicePort" . }}
      targetPort: http
