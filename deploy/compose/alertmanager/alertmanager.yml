route:
  receiver: me
  group_by: [alertname]

receivers:
  # Alerts show at http://localhost:9093. To be told of them, add a webhook_configs or email_configs here.
  - name: me
