{{- if (.Values.networkPolicy).enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $prometheus := include "promshield.egressRule" (dict "context" . "given" $policy.prometheus "url" (include "promshield.prometheusUrl" .) "namespace" "monitoring" "port" 9090) }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "promshield.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "promshield.selectorLabels" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports:
        - port: 8080
      {{- with $policy.from }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    - from:
        {{- (fromYaml $prometheus).to | toYaml | nindent 8 }}
      ports:
        - port: 8888
    {{- with $policy.extraIngress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    - {{ $prometheus | indent 6 | trim }}
    {{- with include "promshield.variable" (list . "RATELIMIT_REDIS_URL") }}
    - {{ include "promshield.egressRule" (dict "context" $ "given" $policy.redis "url" . "namespace" $.Release.Namespace "port" 6379) | indent 6 | trim }}
    {{- end }}
    {{- with $policy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}
