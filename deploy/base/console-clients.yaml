# Label a namespace capa/console-client=true, such as the ingress controller's, to let it reach the console.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capa-console-clients
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: capa-console}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {capa/console-client: "true"}
      ports:
        - port: 8080
