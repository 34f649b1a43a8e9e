apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
configMapGenerator:
  - name: promshield
    files:
      - config.yaml
    options:
      # With a fixed name, a change reaches the running pods, which reload it.
      disableNameSuffixHash: true
