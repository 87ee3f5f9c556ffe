apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: capa
labels:
  - pairs: {app.kubernetes.io/part-of: capa}
resources:
  - namespace.yaml
  - kafka.yaml
  - topics.yaml
  - clients.yaml
  - console-clients.yaml
  - scaler.yaml
  - alerts.yaml
  - services
configMapGenerator:
  - name: capa-settings
    envs: [settings.env]
