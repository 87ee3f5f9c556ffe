# About 10,000 scenarios a second; docs/sizing.md derives the figures.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - target: {kind: KafkaNodePool}
    patch: |
      - {op: replace, path: /spec/replicas, value: 9}
      - {op: replace, path: /spec/storage/size, value: 2Ti}
      - {op: replace, path: /spec/resources/requests, value: {cpu: "8", memory: 16Gi}}
      - {op: replace, path: /spec/resources/limits/memory, value: 16Gi}
  - target: {kind: KafkaTopic, name: 'capa\.(scenarios|geometry|integrals|designs|reports|track.*)'}
    patch: |
      - {op: replace, path: /spec/partitions, value: 192}
      - {op: replace, path: /spec/config/retention.ms, value: 21600000}
  - target: {kind: ScaledObject}
    patch: |
      - {op: replace, path: /spec/minReplicaCount, value: 2}
      - {op: replace, path: /spec/maxReplicaCount, value: 192}
  - target: {kind: Deployment}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/cpu, value: "2"}
