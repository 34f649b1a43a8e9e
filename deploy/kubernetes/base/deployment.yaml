apiVersion: apps/v1
kind: Deployment
metadata:
  name: promshield
  labels:
    app.kubernetes.io/name: promshield
spec:
  replicas: 1
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: promshield
  template:
    metadata:
      labels:
        app.kubernetes.io/name: promshield
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The pause below, and then the longest query.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: promshield
          image: promshield
          imagePullPolicy: IfNotPresent
          env:
            # Its default depends on the config's format.
            - name: HEALTH_PORT
              value: "8888"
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
          lifecycle:
            # Proxies go on sending for a moment after the pod has left the Service. Needs Kubernetes 1.30.
            preStop:
              sleep:
                seconds: 5
          resources:
            requests:
              cpu: 10m
              memory: 64Mi
            limits:
              memory: 64Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # A subPath mount would never be updated.
            - name: config
              mountPath: /config
              readOnly: true
      volumes:
        - name: config
          configMap:
            name: promshield
