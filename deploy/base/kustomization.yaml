apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: capa
labels:
  - pairs: {app.kubernetes.io/part-of: capa}
resources:
  - kafka.yaml
  - topics.yaml
  - clients.yaml
  - console-clients.yaml
  - scaler.yaml
  - alerts.yaml
  - kafka-monitoring.yaml
  - prometheus-access.yaml
  - services
patches:
  # kube-prometheus-stack selects only what has the name of its Helm release.
  - target: {group: monitoring.coreos.com}
    patch: |
      apiVersion: monitoring.coreos.com/v1
      kind: PodMonitor
      metadata:
        name: every-monitor-and-rule
        labels: {release: kube-prometheus-stack}
configMapGenerator:
  - name: capa-settings
    envs: [settings.env]
