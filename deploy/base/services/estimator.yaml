apiVersion: apps/v1
kind: Deployment
metadata:
  name: capa-estimator
  labels: {app.kubernetes.io/component: service}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-estimator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: capa-estimator}
    spec:
      containers:
        - name: service
          image: capa/estimator-service:0.1.0
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: capa-estimator, key: sasl.jaas.config}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-estimator
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.designs}, operations: [Read]}
      - {resource: {type: group, name: capa-estimator}, operations: [Read]}
      - {resource: {type: topic, name: capa.designs-long}, operations: [Read, Write]}
      - {resource: {type: group, name: capa-estimator-long}, operations: [Read]}
      - {resource: {type: topic, name: capa.observations}, operations: [Read]}
      - {resource: {type: group, name: capa-location}, operations: [Read]}
      - {resource: {type: topic, name: capa.observations-long}, operations: [Read, Write]}
      - {resource: {type: group, name: capa-location-long}, operations: [Read]}
      - {resource: {type: topic, name: capa.reports}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-echoes}, operations: [Read]}
      - {resource: {type: group, name: capa-echo}, operations: [Read]}
      - {resource: {type: group, name: capa-estimator-attempts}, operations: [Read]}
      - {resource: {type: group, name: capa-location-attempts}, operations: [Read]}
      - {resource: {type: topic, name: capa.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: capa., patternType: prefix}, operations: [DescribeConfigs]}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: capa-estimator
spec:
  scaleTargetRef: {name: capa-estimator}
  triggers:
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.designs
        consumerGroup: capa-estimator
        offsetResetPolicy: earliest
        lagThreshold: "20"
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.observations
        consumerGroup: capa-location
        offsetResetPolicy: earliest
        lagThreshold: "4"
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.track-echoes
        consumerGroup: capa-echo
        offsetResetPolicy: earliest
        lagThreshold: "20"
    # A replica for every two long jobs, which is what it computes at once.
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.designs-long
        consumerGroup: capa-estimator-long
        offsetResetPolicy: earliest
        lagThreshold: "2"
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.observations-long
        consumerGroup: capa-location-long
        offsetResetPolicy: earliest
        lagThreshold: "2"
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: capa-estimator
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: capa-estimator}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capa-estimator
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: capa-estimator}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: capa-estimator
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-estimator}
