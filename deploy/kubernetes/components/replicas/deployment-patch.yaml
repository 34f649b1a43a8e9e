apiVersion: apps/v1
kind: Deployment
metadata:
  name: promshield
spec:
  replicas: 3
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: promshield
      containers:
        - name: promshield
          env:
            - name: RATELIMIT_ENABLE
              value: "true"
            - name: RATELIMIT_BY_REAL_IP
              value: "true"
            # Name a header that your proxy sets itself. A visitor can forge one that is only passed on.
            - name: RATELIMIT_IP_HEADER
              value: X-Forwarded-For
            - name: RATELIMIT_REQUEST_LIMIT
              value: "300"
            - name: RATELIMIT_REDIS_URL
              value: redis://promshield-redis:6379
