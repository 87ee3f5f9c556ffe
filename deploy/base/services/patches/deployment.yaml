apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-service
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/part-of: capa, app.kubernetes.io/component: service}
    spec:
      automountServiceAccountToken: false
      # Service links would add CAPA_* variables, which the services read as settings.
      enableServiceLinks: false
      # Longer than CAPA_SHUTDOWN_GRACE, which lets the longest job finish. An idle Pod stops at once.
      terminationGracePeriodSeconds: 930
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: service
          envFrom:
            - configMapRef: {name: capa-settings}
          ports:
            - {name: http, containerPort: 8080}
          # A limit on processors would throttle short jobs together with the long ones, so
          # settings.env holds the JVM to two instead.
          resources:
            requests: {cpu: "1", memory: 1536Mi}
            limits: {memory: 1536Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          startupProbe:
            httpGet: {path: /q/health/started, port: http}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            timeoutSeconds: 5
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: kafka-ca, mountPath: /etc/capa/kafka-ca, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
        # While Strimzi replaces its CA, the Secret holds the old certificate under another name.
        - name: kafka-ca
          secret: {secretName: capa-cluster-ca-cert}
