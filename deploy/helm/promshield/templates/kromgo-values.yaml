{{- /* kromgo's chart has two sections that this one lacks. Ignoring them would silently drop a setting. */}}
{{- if .Values.server }}
{{- fail "server is a value of kromgo's chart: set its variables under env, such as SERVER_LOGGING, and the Service's port as service.port" }}
{{- end }}
{{- if .Values.monitoring }}
{{- fail "monitoring is a value of kromgo's chart: set serviceMonitor.enabled instead" }}
{{- end }}
