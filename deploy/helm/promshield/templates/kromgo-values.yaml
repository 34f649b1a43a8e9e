{{- /* Values of kromgo's chart that this one lacks. Ignoring them would silently drop a setting. */}}
{{- $route := .Values.httpRoute | default dict }}
{{- $service := .Values.service | default dict }}
{{- $probes := "remove it: the chart probes /healthz and /readyz on the health port" }}
{{- $metrics := "set serviceMonitor.enabled instead, which adds a Service for the metrics" }}
{{- range list
  (list "server" .Values.server "set its variables under env, such as SERVER_LOGGING, and the Service's port as service.port")
  (list "monitoring" .Values.monitoring "set serviceMonitor.enabled instead")
  (list "secret.existingSecret" (.Values.secret).existingSecret "write secretEnv: { PROMETHEUS_URL: { name: SECRET, key: PROMETHEUS_URL } }")
  (list "secret.prometheusUrl" (.Values.secret).prometheusUrl "write env: { PROMETHEUS_URL: URL }, or use secretEnv for a URL with a password")
  (list "service.metricsEnabled" $service.metricsEnabled $metrics)
  (list "service.metricsPort" $service.metricsPort $metrics)
  (list "ingress.tls" (.Values.ingress).tls "write ingress.tlsSecretName: SECRET")
  (list "livenessProbe" .Values.livenessProbe $probes)
  (list "readinessProbe" .Values.readinessProbe $probes)
  (list "tests" .Values.tests "remove it: this chart has no test pod")
  (list "httpRoute.httpsRedirect" $route.httpsRedirect "give the gateway's HTTP listener a route of its own with a RequestRedirect filter, and name the HTTPS listener in httpRoute.parentRefs with sectionName")
  (list "httpRoute.apiVersion" (ne ($route.apiVersion | default "gateway.networking.k8s.io/v1") "gateway.networking.k8s.io/v1") "remove it: the route is always gateway.networking.k8s.io/v1")
  (list "httpRoute.kind" (ne ($route.kind | default "HTTPRoute") "HTTPRoute") "remove it: the route is always an HTTPRoute")
}}
{{- if index . 1 }}
{{- fail (printf "%s is a value of kromgo's chart: %s" (first .) (last .)) }}
{{- end }}
{{- end }}
{{- range (.Values.ingress).hosts }}
{{- if kindIs "map" . }}
{{- fail (printf "ingress.hosts has the form of kromgo's chart: write the names alone, as in hosts: [%s]. Every path goes to promshield" (.host | default "badges.example.org")) }}
{{- end }}
{{- end }}
