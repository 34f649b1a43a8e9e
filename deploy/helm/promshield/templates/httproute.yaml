{{- if (.Values.httpRoute).enabled }}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  {{- include "promshield.metadataWith" (list . .Values.httpRoute) | nindent 2 }}
spec:
  parentRefs:
    {{- required "httpRoute.parentRefs must name a gateway" .Values.httpRoute.parentRefs | toYaml | nindent 4 }}
  {{- with .Values.httpRoute.hostnames }}
  hostnames:
    {{- range . }}
    - {{ include "promshield.render" (list $ .) | quote }}
    {{- end }}
  {{- end }}
  rules:
    - backendRefs:
        - name: {{ include "promshield.fullname" . }}
          port: {{ include "promshield.servicePort" . }}
      {{- with .Values.httpRoute.filters }}
      filters:
        {{- toYaml . | nindent 8 }}
      {{- end }}
{{- end }}
