# What the workflow asks the built image for.
metrics:
  - name: answer
    title: answer
    query: vector(42)
    icon: si:prometheus
graphs:
  - id: line
    query: vector(time() % 600)
