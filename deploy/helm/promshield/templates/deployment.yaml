apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "promshield.metadataWith" (list . (dict "annotations" .Values.deploymentAnnotations)) | nindent 2 }}
spec:
  replicas: {{ .Values.replicaCount }}
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      {{- include "promshield.selectorLabels" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "promshield.labels" . | fromYaml) (.Values.podLabels | default dict) | toYaml | nindent 8 }}
      {{- $annotations := .Values.podAnnotations | default dict | deepCopy }}
      {{- /* Without the checksum the running pods reload a changed config, and keep their last good values. */}}
      {{- if .Values.rolloutOnConfigChange }}
      {{- $_ := set $annotations "checksum/config" (include "promshield.config" . | sha256sum) }}
      {{- end }}
      {{- with $annotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- with include "promshield.serviceAccountName" . }}
      serviceAccountName: {{ . | quote }}
      {{- end }}
      automountServiceAccountToken: {{ (.Values.serviceAccount).automount | default false }}
      enableServiceLinks: false
      {{- /* The pause before the stop, and then the longest query. */}}
      terminationGracePeriodSeconds: 40
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $key := list "imagePullSecrets" "priorityClassName" "nodeSelector" "tolerations" "affinity" "topologySpreadConstraints" }}
      {{- with get $.Values $key }}
      {{- dict $key . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- if and (gt (int .Values.replicaCount) 1) (not .Values.topologySpreadConstraints) }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "promshield.selectorLabels" . | nindent 14 }}
      {{- end }}
      containers:
        - name: promshield
          image: {{ include "promshield.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy | default "IfNotPresent" }}
          env:
            {{- include "promshield.env" . | trim | nindent 12 }}
          {{- with .Values.envFrom }}
          envFrom:
            {{- toYaml . | nindent 12 }}
          {{- end }}
          ports:
            - name: http
              containerPort: 8080
            - name: health
              containerPort: 8888
          readinessProbe:
            httpGet:
              path: /readyz
              port: health
            periodSeconds: 5
          livenessProbe:
            httpGet:
              path: /healthz
              port: health
            timeoutSeconds: 3
          {{- /* Proxies go on sending for a moment after the pod has left the Service. */}}
          {{- if semverCompare ">=1.30.0-0" .Capabilities.KubeVersion.Version }}
          lifecycle:
            preStop:
              sleep:
                seconds: 5
          {{- end }}
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          {{- /* A subPath mount would never be updated. */}}
          volumeMounts:
            - name: config
              mountPath: /config
              readOnly: true
            {{- range $index, $name := .Values.secretMounts }}
            - name: secret-{{ $index }}
              mountPath: /secrets/{{ $name }}
              readOnly: true
            {{- end }}
            {{- with .Values.volumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: config
          configMap:
            name: {{ (include "promshield.existingConfigMap" . | fromYaml).name | default (include "promshield.fullname" .) | quote }}
        {{- range $index, $name := .Values.secretMounts }}
        - name: secret-{{ $index }}
          secret:
            secretName: {{ $name | quote }}
        {{- end }}
        {{- with .Values.volumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
