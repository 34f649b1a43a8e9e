# The API's defaults are spelled out, because Argo CD takes one that is missing for a difference.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: promshield
spec:
  parentRefs:
    - group: gateway.networking.k8s.io
      kind: Gateway
      name: external
      namespace: gateway
  hostnames:
    - badges.example.org
  rules:
    - matches:
        - path: { type: PathPrefix, value: / }
      backendRefs:
        - group: ""
          kind: Service
          name: promshield
          port: 80
          weight: 1
