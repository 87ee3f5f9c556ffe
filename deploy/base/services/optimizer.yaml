apiVersion: apps/v1
kind: Deployment
metadata:
  name: capa-optimizer
  labels: {app.kubernetes.io/component: service}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-optimizer}
  template:
    metadata:
      labels: {app.kubernetes.io/name: capa-optimizer}
    spec:
      containers:
        - name: service
          image: capa/optimizer-service:0.1.0
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: capa-optimizer, key: sasl.jaas.config}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-optimizer
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.integrals}, operations: [Read]}
      - {resource: {type: group, name: capa-optimizer}, operations: [Read]}
      - {resource: {type: topic, name: capa.integrals-long}, operations: [Read, Write]}
      - {resource: {type: group, name: capa-optimizer-long}, operations: [Read]}
      - {resource: {type: topic, name: capa.designs}, operations: [Write]}
      - {resource: {type: topic, name: capa.reports}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-looks}, operations: [Read]}
      - {resource: {type: group, name: capa-look}, operations: [Read]}
      - {resource: {type: group, name: capa-optimizer-attempts}, operations: [Read]}
      - {resource: {type: topic, name: capa.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: capa., patternType: prefix}, operations: [DescribeConfigs]}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: capa-optimizer
spec:
  scaleTargetRef: {name: capa-optimizer}
  triggers:
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.integrals
        consumerGroup: capa-optimizer
        offsetResetPolicy: earliest
        lagThreshold: "50"
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.track-looks
        consumerGroup: capa-look
        offsetResetPolicy: earliest
        lagThreshold: "20"
    # A replica for every two long jobs, which is what it computes at once.
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.integrals-long
        consumerGroup: capa-optimizer-long
        offsetResetPolicy: earliest
        lagThreshold: "2"
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: capa-optimizer
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: capa-optimizer}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capa-optimizer
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: capa-optimizer}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: capa-optimizer
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-optimizer}
