# KEDA reads offsets, and no record.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-scaler
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa., patternType: prefix}, operations: [Describe]}
      - {resource: {type: group, name: capa-, patternType: prefix}, operations: [Describe]}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: capa-scaler
data: {username: capa-scaler, sasl: scram_sha512, tls: enable}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: capa-scaler
spec:
  configMapTargetRef:
    - {parameter: username, name: capa-scaler, key: username}
    - {parameter: sasl, name: capa-scaler, key: sasl}
    - {parameter: tls, name: capa-scaler, key: tls}
  secretTargetRef:
    - {parameter: password, name: capa-scaler, key: password}
    - {parameter: ca, name: capa-cluster-ca-cert, key: ca.crt}
