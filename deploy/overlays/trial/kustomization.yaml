# One Kafka node and small requests, for a laptop's cluster. Losing that node's disk loses the data.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - target: {kind: KafkaNodePool}
    patch: |
      - {op: replace, path: /spec/replicas, value: 1}
      - {op: replace, path: /spec/storage/size, value: 10Gi}
      - {op: replace, path: /spec/resources/requests, value: {cpu: 250m, memory: 1Gi}}
      - {op: replace, path: /spec/resources/limits/memory, value: 2Gi}
  - target: {kind: Kafka}
    patch: |
      - {op: replace, path: /spec/kafka/config/default.replication.factor, value: 1}
      - {op: replace, path: /spec/kafka/config/min.insync.replicas, value: 1}
      - {op: replace, path: /spec/kafka/config/offsets.topic.replication.factor, value: 1}
      - {op: replace, path: /spec/kafka/config/transaction.state.log.replication.factor, value: 1}
      - {op: replace, path: /spec/kafka/config/transaction.state.log.min.isr, value: 1}
  - target: {kind: Deployment}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests, value: {cpu: 100m, memory: 384Mi}}
  - target: {kind: ScaledObject}
    patch: |
      - {op: replace, path: /spec/maxReplicaCount, value: 2}
