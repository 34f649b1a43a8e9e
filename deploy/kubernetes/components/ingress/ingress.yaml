apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: promshield
spec:
  rules:
    - host: badges.example.org
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: promshield
                port:
                  name: http
