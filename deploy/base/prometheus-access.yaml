# kube-prometheus gives its Prometheus no rights outside a few namespaces of its own choosing.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: capa-prometheus
rules:
  - {apiGroups: [""], resources: [pods], verbs: [get, list, watch]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capa-prometheus
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: capa-prometheus}
subjects:
  - {kind: ServiceAccount, name: prometheus-k8s, namespace: monitoring}
