# A Service of its own, so that the routed one never has the health port.
apiVersion: v1
kind: Service
metadata:
  name: promshield-health
  labels:
    app.kubernetes.io/name: promshield
    app.kubernetes.io/component: health
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: promshield
  ports:
    - name: health
      port: 8888
      targetPort: health
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: promshield
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      app.kubernetes.io/name: promshield
      app.kubernetes.io/component: health
  endpoints:
    - port: health
