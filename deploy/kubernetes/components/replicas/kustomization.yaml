apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - disruption-budget.yaml
  - redis.yaml
patches:
  - path: deployment-patch.yaml
