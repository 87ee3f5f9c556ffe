apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: every-service
spec:
  podMetricsEndpoints:
    - {port: http, path: /q/metrics, interval: 15s}
