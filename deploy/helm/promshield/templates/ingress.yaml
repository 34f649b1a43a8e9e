{{- if (.Values.ingress).enabled }}
{{- $hosts := list }}
{{- range required "ingress.hosts must name a host" .Values.ingress.hosts }}
{{- $hosts = append $hosts (include "promshield.render" (list $ (toString .))) }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "promshield.metadataWith" (list . .Values.ingress) | nindent 2 }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- with .Values.ingress.tlsSecretName }}
  tls:
    - secretName: {{ . | quote }}
      hosts:
        {{- toYaml $hosts | nindent 8 }}
  {{- end }}
  rules:
    {{- range $hosts }}
    - host: {{ . | quote }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ include "promshield.fullname" $ }}
                port:
                  name: http
    {{- end }}
{{- end }}
