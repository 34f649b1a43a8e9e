{{/* Short enough for "-health" to fit within a Service's 63 characters. */}}
{{- define "promshield.fullname" -}}
{{- $name := ternary .Release.Name (printf "%s-promshield" .Release.Name) (contains "promshield" .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 56 | trimSuffix "-" -}}
{{- end }}

{{- define "promshield.selectorLabels" -}}
app.kubernetes.io/name: promshield
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* Flux adds "+digest" to a chart's version, and a label cannot hold a plus. */}}
{{- define "promshield.labels" -}}
{{ include "promshield.selectorLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" | trunc 63 | trimSuffix "-" }}
{{- end }}

{{- define "promshield.metadata" -}}
name: {{ include "promshield.fullname" . }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "promshield.labels" . | nindent 2 }}
{{- end }}

{{/* The labels that Prometheus selects by win over the chart's own. */}}
{{- define "promshield.monitoringMetadata" -}}
{{- merge (dict "labels" (.Values.serviceMonitor.labels | default dict | deepCopy)) (include "promshield.metadata" . | fromYaml) | toYaml }}
{{- end }}

{{- define "promshield.image" -}}
{{- .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- with .Values.image.digest }}@{{ . }}{{ end }}
{{- end }}

{{/* The container's variables, each once: secretEnv wins over env, and env over the chart's own. */}}
{{- define "promshield.env" -}}
{{- $secretEnv := .Values.secretEnv | default dict -}}
{{- range keys (.Values.env | default dict) $secretEnv -}}
  {{- if regexMatch "^(KROMGO_)?((SERVER_|HEALTH_|METRICS_)?PORT|METRICS_ENABLED)$" . -}}
    {{- fail (printf "%s cannot be set, because the probes and Services rely on ports 8080 and 8888: use service.port" .) -}}
  {{- end -}}
{{- end -}}
{{- /* The health port's default depends on the config's format. */ -}}
{{- $variables := dict "HEALTH_PORT" "8888" -}}
{{- with .Values.existingConfigMap -}}
  {{- if and .name (ne .key "config.yaml") -}}
    {{- $_ := set $variables "CONFIG_PATH" (printf "/config/%s" .key) -}}
  {{- end -}}
{{- end -}}
{{- with .Values.rateLimit -}}
  {{- if .enabled -}}
    {{- $_ := set $variables "RATELIMIT_ENABLE" true -}}
    {{- $_ := set $variables "RATELIMIT_BY_REAL_IP" .byRealIp -}}
    {{- $_ := set $variables "RATELIMIT_REQUEST_LIMIT" .requestLimit -}}
    {{- with .redisUrl }}{{ $_ := set $variables "RATELIMIT_REDIS_URL" . }}{{ end -}}
  {{- else if .redisUrl -}}
    {{- fail "rateLimit.redisUrl does nothing without rateLimit.enabled: Redis holds only the rate limit" -}}
  {{- end -}}
{{- end -}}
{{- range $name, $value := .Values.env }}{{ $_ := set $variables $name $value }}{{ end -}}
{{- range $name, $value := $variables }}
{{- if not (hasKey $secretEnv $name) }}
- name: {{ $name | quote }}
  {{- /* Printed plainly, a million would be 1e+06. */}}
  value: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
{{- end }}
{{- end }}
{{- range $name, $reference := $secretEnv }}
- name: {{ $name | quote }}
  valueFrom:
    secretKeyRef:
      {{- toYaml $reference | nindent 6 }}
{{- end }}
{{- end }}
