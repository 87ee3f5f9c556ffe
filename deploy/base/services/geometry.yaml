apiVersion: apps/v1
kind: Deployment
metadata:
  name: capa-geometry
  labels: {app.kubernetes.io/component: service}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-geometry}
  template:
    metadata:
      labels: {app.kubernetes.io/name: capa-geometry}
    spec:
      containers:
        - name: service
          image: capa/geometry-service:0.1.0
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: capa-geometry, key: sasl.jaas.config}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-geometry
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.scenarios}, operations: [Read]}
      - {resource: {type: group, name: capa-geometry}, operations: [Read]}
      - {resource: {type: topic, name: capa.geometry}, operations: [Write]}
      - {resource: {type: topic, name: capa.reports}, operations: [Write]}
      - {resource: {type: topic, name: capa.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: capa., patternType: prefix}, operations: [DescribeConfigs]}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: capa-geometry
spec:
  scaleTargetRef: {name: capa-geometry}
  triggers:
    - type: kafka
      authenticationRef: {name: capa-scaler}
      metadata:
        bootstrapServers: capa-kafka-bootstrap.capa.svc:9093
        topic: capa.scenarios
        consumerGroup: capa-geometry
        offsetResetPolicy: earliest
        lagThreshold: "500"
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: capa-geometry
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: capa-geometry}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capa-geometry
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: capa-geometry}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: capa-geometry
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: capa-geometry}
