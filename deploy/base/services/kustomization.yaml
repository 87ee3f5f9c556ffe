# Each service's file holds what is its own; the patches add what all of them share.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - geometry.yaml
  - integration.yaml
  - optimizer.yaml
  - estimator.yaml
  - tracker.yaml
  - console.yaml
patches:
  - path: patches/deployment.yaml
    target: {kind: Deployment}
  - path: patches/scaling.yaml
    target: {kind: ScaledObject}
  - path: patches/network.yaml
    target: {kind: NetworkPolicy}
  - path: patches/monitor.yaml
    target: {kind: PodMonitor}
