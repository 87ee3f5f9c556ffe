# No kustomization lists this file, so that `kubectl delete -k` keeps the namespace and its volumes.
apiVersion: v1
kind: Namespace
metadata:
  name: capa
  labels:
    pod-security.kubernetes.io/enforce: restricted
    pod-security.kubernetes.io/warn: restricted
