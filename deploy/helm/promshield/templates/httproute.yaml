{{- if (.Values.httpRoute).enabled }}
{{- /* The API's defaults are spelled out, because Argo CD takes one that is missing for a difference. */}}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  {{- include "promshield.metadataWith" (list . .Values.httpRoute) | nindent 2 }}
spec:
  parentRefs:
    {{- range required "httpRoute.parentRefs must name a gateway" .Values.httpRoute.parentRefs }}
    {{- list (mergeOverwrite (dict "group" "gateway.networking.k8s.io" "kind" "Gateway") .) | toYaml | nindent 4 }}
    {{- end }}
  {{- with .Values.httpRoute.hostnames }}
  hostnames:
    {{- range . }}
    - {{ include "promshield.render" (list $ .) | quote }}
    {{- end }}
  {{- end }}
  rules:
    {{- with .Values.httpRoute.additionalRules }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
    - matches:
        {{- range .Values.httpRoute.matches | default (list dict) }}
        {{- list (mergeOverwrite (dict "path" (dict "type" "PathPrefix" "value" "/")) .) | toYaml | nindent 8 }}
        {{- end }}
      backendRefs:
        - group: ""
          kind: Service
          name: {{ include "promshield.fullname" . }}
          port: {{ include "promshield.servicePort" . }}
          weight: 1
      {{- with .Values.httpRoute.filters }}
      filters:
        {{- toYaml . | nindent 8 }}
      {{- end }}
{{- end }}
