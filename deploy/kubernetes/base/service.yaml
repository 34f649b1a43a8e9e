apiVersion: v1
kind: Service
metadata:
  name: promshield
  labels:
    app.kubernetes.io/name: promshield
spec:
  selector:
    app.kubernetes.io/name: promshield
  ports:
    - name: http
      port: 80
      targetPort: http
