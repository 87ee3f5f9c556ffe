apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: every-service
spec:
  minReplicaCount: 1
  # A replica beyond the number of partitions would get no work.
  maxReplicaCount: 12
