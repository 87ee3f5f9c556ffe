apiVersion: apps/v1
kind: Deployment
metadata:
  name: capa-tracker
  labels: {app.kubernetes.io/component: service}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-tracker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: capa-tracker}
    spec:
      containers:
        - name: service
          image: capa/tracker-service:0.1.0
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: capa-tracker, key: sasl.jaas.config}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-tracker
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.reports}, operations: [Read, Write]}
      - {resource: {type: topic, name: capa.track-commands}, operations: [Read, Write]}
      - {resource: {type: group, name: capa-tracker}, operations: [Read]}
      - {resource: {type: topic, name: capa.track-states}, operations: [Read, Write]}
      - {resource: {type: topic, name: capa.scenarios}, operations: [Write]}
      - {resource: {type: topic, name: capa.tracks}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-looks}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-echoes}, operations: [Describe]}
      - {resource: {type: topic, name: capa.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: capa., patternType: prefix}, operations: [DescribeConfigs]}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: capa-tracker
spec:
  scaleTargetRef: {name: capa-tracker}
  triggers:
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.reports
        consumerGroup: capa-tracker
        offsetResetPolicy: earliest
        lagThreshold: "1000"
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.track-commands
        consumerGroup: capa-tracker
        offsetResetPolicy: earliest
        lagThreshold: "100"
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: capa-tracker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: capa-tracker}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capa-tracker
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: capa-tracker}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: capa-tracker
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-tracker}
