{{/*
A key that is left empty, such as `service:`, is removed from the values along with its defaults. That is why the
templates write (.Values.service).port, which is nil where .Values.service.port would be an error.
*/}}

{{- define "promshield.name" -}}
{{- .Values.nameOverride | default "promshield" | trunc 63 | trimSuffix "-" -}}
{{- end }}

{{/* Short enough for "-health" to fit within a Service's 63 characters. */}}
{{- define "promshield.fullname" -}}
{{- $name := include "promshield.name" . -}}
{{- $fullname := ternary .Release.Name (printf "%s-%s" .Release.Name $name) (contains $name .Release.Name) -}}
{{- .Values.fullnameOverride | default $fullname | trunc 56 | trimSuffix "-" -}}
{{- end }}

{{- define "promshield.selectorLabels" -}}
app.kubernetes.io/name: {{ include "promshield.name" . | quote }}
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

{{/* Takes the chart's context and a section of the values, and adds the section's labels and annotations. */}}
{{- define "promshield.metadataWith" -}}
{{- $metadata := include "promshield.metadata" (first .) | fromYaml -}}
{{- $section := last . | default dict -}}
{{- /* The user's labels win, because a Prometheus or a gateway may select by one that the chart also sets. */ -}}
{{- $_ := mergeOverwrite $metadata.labels ($section.labels | default dict) -}}
{{- with $section.annotations }}{{ $_ := set $metadata "annotations" . }}{{ end -}}
{{- toYaml $metadata -}}
{{- end }}

{{/* Takes the chart's context and a text, and fills in its templates. A lone "{{", as in a password, stays as it is. */}}
{{- define "promshield.render" -}}
{{- $text := last . -}}
{{- if regexMatch "(?s)[{][{].*[}][}]" $text }}{{ tpl $text (first .) }}{{ else }}{{ $text }}{{ end -}}
{{- end }}

{{- define "promshield.image" -}}
{{- $repository := required "image.repository must name the image" (.Values.image).repository -}}
{{- with (.Values.global).imageRegistry -}}
  {{- /* As in Docker, the first part of a name is a registry if it has a dot or a port, or is localhost. */ -}}
  {{- $repository = printf "%s/%s" (trimSuffix "/" .) (regexReplaceAll "^(localhost|[^/]*[.:][^/]*)/" $repository "") -}}
{{- end -}}
{{- $repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- with .Values.image.digest }}@{{ . }}{{ end }}
{{- end }}

{{- define "promshield.servicePort" -}}
{{- (.Values.service).port | default 80 -}}
{{- end }}

{{- define "promshield.ipFamilies" -}}
{{- range $key := list "ipFamilyPolicy" "ipFamilies" }}
{{- with get ($.Values.service | default dict) $key }}
{{ dict $key . | toYaml }}
{{- end }}
{{- end }}
{{- end }}

{{- define "promshield.serviceAccountName" -}}
{{- if (.Values.serviceAccount).name -}}
  {{- .Values.serviceAccount.name -}}
{{- else if (.Values.serviceAccount).create -}}
  {{- include "promshield.fullname" . -}}
{{- end -}}
{{- end }}
