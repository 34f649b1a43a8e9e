{{/* Takes the chart's context and a variable's name. Gives its value, or "secret" if it comes from a Secret. */}}
{{- define "promshield.variable" -}}
{{- $values := dict -}}
{{- range include "promshield.env" (first .) | fromYamlArray -}}
  {{- $_ := set $values .name (ternary "secret" .value (hasKey . "valueFrom")) -}}
{{- end -}}
{{- get $values (print "KROMGO_" (last .)) | default (get $values (last .)) -}}
{{- end }}

{{/* The URL that promshield will query, as far as the values tell. The variable wins over the config. */}}
{{- define "promshield.prometheusUrl" -}}
{{- $url := include "promshield.variable" (list . "PROMETHEUS_URL") -}}
{{- if not (or $url (include "promshield.existingConfigMap" . | fromYaml).name) -}}
  {{- $url = (include "promshield.config" . | fromYaml).prometheus -}}
  {{- if kindIs "map" $url }}{{ $url = $url.url }}{{ end -}}
{{- end -}}
{{- $url | default "" -}}
{{- end }}

{{/*
Takes the chart's context and a URL, and says as YAML where it leads: a `port`, and a `namespace` or a `cidr`.
A name of two parts may be a Service or a host such as "prometheus.lan". It `isCertain` only for a known namespace.
*/}}
{{- define "promshield.locate" -}}
{{- $pattern := "^([a-z]+)://(?:[^/]*@)?([a-z0-9.-]+?)[.]?(?::([0-9]+))?(?:[/?].*)?$" -}}
{{- $url := last . | trim | lower -}}
{{- $place := dict -}}
{{- if regexMatch $pattern $url -}}
  {{- $scheme := regexReplaceAll $pattern $url "${1}" -}}
  {{- $host := regexReplaceAll $pattern $url "${2}" -}}
  {{- $port := regexReplaceAll $pattern $url "${3}" | default (get (dict "http" 80 "https" 443) $scheme) | int -}}
  {{- $parts := regexReplaceAll "[.]svc([.].*)?$" $host "" | splitList "." -}}
  {{- if regexMatch "^[0-9]+([.][0-9]+){3}$" $host -}}
    {{- $place = dict "cidr" (print $host "/32") "port" $port "isCertain" true -}}
  {{- else if regexMatch "[.]svc([.]|$)" $host -}}
    {{- $place = dict "namespace" (last $parts) "port" $port "isCertain" true -}}
  {{- else if eq (len $parts) 1 -}}
    {{- $place = dict "namespace" (first .).Release.Namespace "port" $port "isCertain" true -}}
  {{- else if eq (len $parts) 2 -}}
    {{- $place = dict "namespace" (last $parts) "port" $port "isCertain" (has (last $parts) (list "monitoring" (first .).Release.Namespace)) -}}
  {{- end -}}
{{- end -}}
{{- toYaml $place -}}
{{- end }}

{{/*
An egress rule for a server, from its section of networkPolicy (`given`), its `url`, and its usual `namespace` and `port`.
What is given is all that is allowed. Otherwise the usual one is allowed beside the URL's, because a Service may pass
its port 80 on to a pod's 9090, and the Prometheus that scrapes promshield may not be the one that is queried.
*/}}
{{- define "promshield.egressRule" -}}
{{- $place := include "promshield.locate" (list .context .url) | fromYaml -}}
{{- $namespaces := list $place.namespace .namespace -}}
{{- $ports := list (int $place.port) .port -}}
{{- with (.given).namespace }}{{ $namespaces = list . }}{{ end -}}
{{- with (.given).port }}{{ $ports = list (int .) }}{{ end -}}
to:
  {{- range $namespaces | compact | uniq }}
  - namespaceSelector:
      matchLabels:
        kubernetes.io/metadata.name: {{ . | quote }}
  {{- end }}
  {{- if and $place.cidr (not (.given).namespace) }}
  - ipBlock:
      cidr: {{ $place.cidr }}
  {{- end }}
ports:
  {{- range $ports | compact | uniq }}
  - port: {{ . }}
  {{- end }}
{{- end }}
