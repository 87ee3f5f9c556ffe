# Small requests and disks, for a laptop's cluster. Its nodes and replication are the base's, so
# that it can grow into the base.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - target: {kind: KafkaNodePool}
    patch: |
      - {op: replace, path: /spec/storage/size, value: 10Gi}
      - {op: replace, path: /spec/resources/requests, value: {cpu: 100m, memory: 768Mi}}
      - {op: replace, path: /spec/resources/limits/memory, value: 1Gi}
  - target: {kind: KafkaTopic, name: 'capa\.(scenarios|geometry.*|tracks|track-commands|track-looks|track-echoes)'}
    patch: |
      - {op: replace, path: /spec/config/retention.bytes, value: 16777216}
      - {op: replace, path: /spec/config/segment.bytes, value: 8388608}
  - target: {kind: KafkaTopic, name: 'capa\.(integrals.*|designs.*|observations.*|reports|dead-letters)'}
    patch: |
      - {op: replace, path: /spec/config/retention.bytes, value: 33554432}
      - {op: replace, path: /spec/config/segment.bytes, value: 33554432}
  - target: {kind: Deployment}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests, value: {cpu: 100m, memory: 384Mi}}
  - target: {kind: ScaledObject}
    patch: |
      - {op: replace, path: /spec/maxReplicaCount, value: 2}
