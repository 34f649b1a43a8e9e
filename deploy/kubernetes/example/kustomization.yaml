# Copy all of deploy/kubernetes, because this folder refers to the two beside it. Then keep the components that you
# want, and put in your namespace, image, host and config.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: monitoring
resources:
  - ../base
components:
  - ../components/ingress
  - ../components/monitoring
  - ../components/network-policy
images:
  - name: promshield
    newName: registry.example.org/promshield
    newTag: 0.1.0
configMapGenerator:
  - name: promshield
    behavior: replace
    files:
      - config.yaml
    options:
      disableNameSuffixHash: true
patches:
  - target:
      kind: Ingress
    patch: |
      - op: replace
        path: /spec/rules/0/host
        value: badges.example.net
