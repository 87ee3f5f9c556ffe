# capa on one machine, with no authentication and so on loopback only. Run build-images first.
name: capa

x-service: &service
  depends_on: [kafka]
  restart: unless-stopped
  read_only: true
  # Records that an older broker stored with snappy or zstd need native code, which loads from here.
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  mem_limit: 1536m
  pull_policy: never
  environment: &settings
    CAPA_DISK_LIMIT: ${CAPA_DISK_LIMIT:-20G}
    JAVA_TOOL_OPTIONS: -Xmx1075m
    KAFKA_BOOTSTRAP_SERVERS: kafka:19092

services:
  geometry:
    <<: *service
    image: capa/geometry-service:0.1.0
  integration:
    <<: *service
    image: capa/integration-service:0.1.0
  optimizer:
    <<: *service
    image: capa/optimizer-service:0.1.0
  estimator:
    <<: *service
    image: capa/estimator-service:0.1.0
  tracker:
    <<: *service
    image: capa/tracker-service:0.1.0
  console:
    <<: *service
    image: capa/console-service:0.1.0
    ports: ["127.0.0.1:8080:8080"]
    environment:
      <<: *settings
      CAPA_CONSOLE_TOKEN: ${CAPA_CONSOLE_TOKEN:?Set it to a secret of 16 or more characters}

  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,SERVICES://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,SERVICES://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,SERVICES:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: SERVICES
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_CHECK_INTERVAL_MS: "2000"
      KAFKA_LOG_SEGMENT_DELETE_DELAY_MS: "0"
      KAFKA_COMPRESSION_TYPE: uncompressed
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./monitoring/alerts.yml:/etc/prometheus/alerts.yml:ro

  grafana:
    image: grafana/grafana:12.1.1
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
    volumes:
      - ./monitoring/grafana/datasources.yml:/etc/grafana/provisioning/datasources/capa.yml:ro
      - ./monitoring/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/capa.yml:ro
      - ./monitoring/grafana/dashboard.json:/etc/capa/dashboards/capa.json:ro

volumes:
  kafka: {}
