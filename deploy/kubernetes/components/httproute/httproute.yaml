apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: promshield
spec:
  parentRefs:
    - name: external
      namespace: gateway
  hostnames:
    - badges.example.org
  rules:
    - backendRefs:
        - name: promshield
          port: 80
