{{/* The text of config.yaml. The starter is not in values.yaml, because Helm would merge it into every user's config. */}}
{{- define "promshield.config" -}}
{{- $config := .Values.config | default (.Files.Get "starter-config.yaml" | fromYaml) | deepCopy -}}
{{- /* Only the URL is filled in. Elsewhere in the config, {{ }} belongs to a badge's own template. */ -}}
{{- $prometheus := $config.prometheus -}}
{{- if kindIs "string" $prometheus -}}
  {{- $_ := set $config "prometheus" (include "promshield.render" (list . $prometheus)) -}}
{{- else if kindIs "map" $prometheus -}}
  {{- if kindIs "string" $prometheus.url -}}
    {{- $_ := set $prometheus "url" (include "promshield.render" (list . $prometheus.url)) -}}
  {{- end -}}
{{- end -}}
{{- toYaml $config -}}
{{- end }}

{{/* The `name` and `key` of the user's own ConfigMap, as YAML. The value may also be the name alone. */}}
{{- define "promshield.existingConfigMap" -}}
{{- $value := .Values.existingConfigMap | default dict -}}
{{- if kindIs "string" $value }}{{ $value = dict "name" $value }}{{ end -}}
name: {{ $value.name | default "" | quote }}
key: {{ $value.key | default "config.yaml" | quote }}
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
{{- with include "promshield.existingConfigMap" . | fromYaml -}}
  {{- if and .name (ne .key "config.yaml") -}}
    {{- $_ := set $variables "CONFIG_PATH" (printf "/config/%s" .key) -}}
  {{- end -}}
{{- end -}}
{{- with .Values.rateLimit -}}
  {{- if .enabled -}}
    {{- $_ := set $variables "RATELIMIT_ENABLE" true -}}
    {{- $_ := set $variables "RATELIMIT_BY_REAL_IP" (dig "byRealIp" true .) -}}
    {{- $_ := set $variables "RATELIMIT_REQUEST_LIMIT" (.requestLimit | default 300) -}}
    {{- with .redisUrl }}{{ $_ := set $variables "RATELIMIT_REDIS_URL" . }}{{ end -}}
  {{- else if .redisUrl -}}
    {{- fail "rateLimit.redisUrl does nothing without rateLimit.enabled: Redis holds only the rate limit" -}}
  {{- end -}}
  {{- /* These two also tell visitors apart for the limit on wrong passwords, so they count without `enabled`. */ -}}
  {{- $header := dig "ipHeader" "X-Forwarded-For" . -}}
  {{- if and $header (or .enabled (ne $header "X-Forwarded-For")) -}}
    {{- $_ := set $variables "RATELIMIT_IP_HEADER" $header -}}
  {{- end -}}
  {{- with .trustedProxies }}{{ $_ := set $variables "TRUSTED_PROXIES" (join "," .) }}{{ end -}}
{{- end -}}
{{- range $name, $value := .Values.env -}}
  {{- if regexMatch "^(KROMGO_)?(PROMETHEUS|PUBLIC)_URL$" $name -}}
    {{- $value = include "promshield.render" (list $ (toString $value)) -}}
  {{- end -}}
  {{- $_ := set $variables $name $value -}}
{{- end -}}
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
