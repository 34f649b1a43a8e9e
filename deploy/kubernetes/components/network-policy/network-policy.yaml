# Expects Prometheus on port 9090 in the namespace "monitoring".
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: promshield
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: promshield
  policyTypes: [Ingress, Egress]
  ingress:
    - ports:
        - port: 8080
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: 8888
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    - to:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: 9090
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: promshield-redis
      ports:
        - port: 6379
