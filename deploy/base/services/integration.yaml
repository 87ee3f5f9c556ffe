apiVersion: apps/v1
kind: Deployment
metadata:
  name: capa-integration
  labels: {app.kubernetes.io/component: service}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-integration}
  template:
    metadata:
      labels: {app.kubernetes.io/name: capa-integration}
    spec:
      containers:
        - name: service
          image: capa/integration-service:0.1.0
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: capa-integration, key: sasl.jaas.config}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-integration
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.geometry}, operations: [Read]}
      - {resource: {type: group, name: capa-integration}, operations: [Read]}
      - {resource: {type: topic, name: capa.geometry-long}, operations: [Read, Write]}
      - {resource: {type: group, name: capa-integration-long}, operations: [Read]}
      - {resource: {type: topic, name: capa.integrals}, operations: [Write]}
      - {resource: {type: topic, name: capa.reports}, operations: [Write]}
      - {resource: {type: group, name: capa-integration-attempts}, operations: [Read]}
      - {resource: {type: topic, name: capa.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: capa., patternType: prefix}, operations: [DescribeConfigs]}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: capa-integration
spec:
  scaleTargetRef: {name: capa-integration}
  triggers:
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.geometry
        consumerGroup: capa-integration
        offsetResetPolicy: earliest
        lagThreshold: "100"
    # A replica for every two long jobs, which is what it computes at once.
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.geometry-long
        consumerGroup: capa-integration-long
        offsetResetPolicy: earliest
        lagThreshold: "2"
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: capa-integration
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: capa-integration}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capa-integration
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: capa-integration}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: capa-integration
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-integration}
