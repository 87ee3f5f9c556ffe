# For publishers, and for `capa run --bootstrap-servers`. Copy it for each team.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-client
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.scenarios}, operations: [Write]}
      - {resource: {type: topic, name: capa.observations}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-commands}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-echoes}, operations: [Write]}
      - {resource: {type: topic, name: capa.reports}, operations: [Read]}
      - {resource: {type: topic, name: capa.tracks}, operations: [Read]}
      - {resource: {type: group, name: capa-client, patternType: prefix}, operations: [Read]}
---
# For `capa dead-letters`.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: capa-operator
  labels:
    strimzi.io/cluster: capa
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: capa.dead-letters}, operations: [Read]}
      - {resource: {type: topic, name: capa.scenarios}, operations: [Write]}
      - {resource: {type: topic, name: capa.geometry}, operations: [Write]}
      - {resource: {type: topic, name: capa.integrals}, operations: [Write]}
      - {resource: {type: topic, name: capa.designs}, operations: [Write]}
      - {resource: {type: topic, name: capa.geometry-long}, operations: [Write]}
      - {resource: {type: topic, name: capa.integrals-long}, operations: [Write]}
      - {resource: {type: topic, name: capa.designs-long}, operations: [Write]}
      - {resource: {type: topic, name: capa.observations-long}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-commands}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-looks}, operations: [Write]}
      - {resource: {type: topic, name: capa.track-echoes}, operations: [Write]}
      - {resource: {type: topic, name: capa.observations}, operations: [Write]}
