apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: promshield
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: promshield
