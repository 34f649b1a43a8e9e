# It holds nothing but counters that last a minute, so it has no disk and one replica.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: promshield-redis
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: promshield-redis
  template:
    metadata:
      labels:
        app.kubernetes.io/name: promshield-redis
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: redis
          image: redis:8-alpine
          command:
            [redis-server, --save, "", --maxmemory, 16mb, --maxmemory-policy, allkeys-lru, --protected-mode, "no"]
          ports:
            - name: redis
              containerPort: 6379
          readinessProbe:
            tcpSocket:
              port: redis
          resources:
            requests:
              cpu: 10m
              memory: 48Mi
            limits:
              memory: 48Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
---
apiVersion: v1
kind: Service
metadata:
  name: promshield-redis
spec:
  selector:
    app.kubernetes.io/name: promshield-redis
  ports:
    - name: redis
      port: 6379
---
# It has no password, so only promshield may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: promshield-redis
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: promshield-redis
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: promshield
