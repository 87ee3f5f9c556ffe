# Replication is the cluster's default. Retention must outlast any outage of the reading service.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.scenarios
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 4194304, retention.ms: 604800000} # 4 MiB, 7 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.geometry
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 4194304, retention.ms: 259200000} # 4 MiB, 3 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.integrals
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 26214400, retention.ms: 259200000} # 25 MiB, 3 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.designs
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 26214400, retention.ms: 259200000} # 25 MiB, 3 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.observations
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 26214400, retention.ms: 604800000} # 25 MiB, 7 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.reports
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 26214400, retention.ms: 604800000} # 25 MiB, 7 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.tracks
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12
  config: {max.message.bytes: 4194304, retention.ms: 604800000} # 4 MiB, 7 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.track-commands
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12 # as many as capa.reports and capa.tracks
  config: {max.message.bytes: 4194304, retention.ms: 86400000} # 4 MiB, 1 day
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.track-states
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 12 # as many as capa.reports and capa.tracks
  config: {max.message.bytes: 4194304, cleanup.policy: compact, segment.bytes: 16777216} # 4 MiB
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: capa.dead-letters
  labels:
    strimzi.io/cluster: capa
spec:
  partitions: 3
  config: {max.message.bytes: 33554432, retention.ms: 1209600000} # 32 MiB, 14 days
