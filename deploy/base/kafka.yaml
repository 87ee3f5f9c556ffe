# The controllers, which are brokers too. Strimzi cannot scale this pool, so no overlay does.
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels:
    strimzi.io/cluster: capa
spec:
  replicas: 3
  roles: [controller, broker]
  resources:
    requests: {cpu: "1", memory: 4Gi}
    limits: {memory: 4Gi}
  storage:
    type: persistent-claim
    size: 100Gi
    deleteClaim: false
---
# Further brokers. Strimzi removes one only once its partitions have moved; see docs/deployment.md.
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: brokers
  labels:
    strimzi.io/cluster: capa
spec:
  replicas: 0
  roles: [broker]
  resources:
    requests: {cpu: "1", memory: 4Gi}
    limits: {memory: 4Gi}
  storage:
    type: persistent-claim
    size: 100Gi
    deleteClaim: false
---
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: capa
spec:
  # No version is named, since each Strimzi release supports only its own few.
  kafka:
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      # Deleting a KafkaTopic, as `kubectl delete -k` does, must not delete its records.
      delete.topic.enable: false
      # What passes a topic's size must go soon, or the sizes bound nothing.
      log.retention.check.interval.ms: 10000
      log.segment.delete.delay.ms: 1000
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
      transaction.state.log.replication.factor: 3
      transaction.state.log.min.isr: 2
    template:
      pod:
        # Three copies of a record are of no use on one machine.
        topologySpreadConstraints:
          - topologyKey: kubernetes.io/hostname
            maxSkew: 1
            whenUnsatisfiable: DoNotSchedule
            labelSelector:
              matchLabels: {strimzi.io/name: capa-kafka}
      # What the Pod Security standard "restricted" demands of each container.
      kafkaContainer: &restricted
        securityContext:
          allowPrivilegeEscalation: false
          capabilities: {drop: [ALL]}
          runAsNonRoot: true
          seccompProfile: {type: RuntimeDefault}
      initContainer: *restricted
  entityOperator:
    topicOperator: {}
    userOperator: {}
    template:
      topicOperatorContainer:
        <<: *restricted
        # A finalizer would wait for ever for a deletion that the brokers refuse.
        env: [{name: STRIMZI_USE_FINALIZERS, value: "false"}]
      userOperatorContainer: *restricted
  kafkaExporter:
    resources:
      requests: {cpu: 20m, memory: 64Mi}
      limits: {memory: 256Mi}
    template:
      container: *restricted
