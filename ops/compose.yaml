# A broker, two servers, Prometheus and Grafana on one machine. docs/monitoring.md says how to start them.
name: slackline

x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-server: &server
  <<: *service
  build:
    context: ..
    dockerfile: ops/Dockerfile
  user: "10001:10001"
  command:
    - serve
    - --host=0.0.0.0
    - --port=8080
    - --data=/var/lib/slackline
    - --kafka=kafka:19092
    # Clients run outside the containers' network.
    - --advertise-kafka=127.0.0.1:9092
    # Prometheus asks for the servers by these names.
    - --allow-host=server-1
    - --allow-host=server-2
  environment:
    SLACKLINE_TOKEN: ${SLACKLINE_TOKEN:?set it in ops/.env, to 16 characters or more}
  # The heap is three quarters of this. With no limit, each server would count on the whole machine.
  mem_limit: ${SLACKLINE_MEMORY:-4g}
  read_only: true
  # Kafka's compression codecs unpack native libraries here.
  tmpfs: ["/tmp:exec,mode=1777"]
  # A server drains for up to 10 s, and then leaves the group.
  stop_grace_period: 30s
  depends_on:
    kafka: {condition: service_healthy}
  healthcheck:
    test: [CMD, curl, --fail, --silent, --show-error, "http://127.0.0.1:8080/health/ready"]
    interval: 5s
    timeout: 3s
    start_period: 5m

services:
  kafka:
    <<: *service
    image: apache/kafka:4.4.0
    user: appuser
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_NODE_ID: "1"
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      # A broker tells each client where to connect next, so the servers and the host need a listener each.
      KAFKA_LISTENERS: SERVERS://:19092,HOST://:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: SERVERS://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: SERVERS:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: SERVERS
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # Kafka's defaults for its own topics assume three brokers.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      # Transactions follow each other at once, and each must wait for the markers of the one before.
      KAFKA_ADD_PARTITIONS_TO_TXN_RETRY_BACKOFF_MS: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    stop_grace_period: 1m
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      start_period: 2m

  server-1:
    <<: *server
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["server-1:/var/lib/slackline"]

  server-2:
    <<: *server
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["server-2:/var/lib/slackline"]

  prometheus:
    <<: *service
    image: prom/prometheus:v3.5.0
    user: nobody
    command:
      - --config.file=/etc/slackline/containers.yml
      - --storage.tsdb.path=/prometheus
    ports: ["127.0.0.1:9090:9090"]
    secrets: [token]
    volumes:
      - ./prometheus:/etc/slackline:ro
      - prometheus:/prometheus
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 5s
      timeout: 3s
      start_period: 1m

  grafana:
    <<: *service
    image: grafana/grafana:12.3.1
    user: "472"
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in ops/.env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/slackline/dashboards/slackline.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    volumes:
      - ./grafana/dashboards:/etc/slackline/dashboards:ro
      - ./grafana/provider.yml:/etc/grafana/provisioning/dashboards/slackline.yml:ro
      - ./grafana/datasource.yml:/etc/grafana/provisioning/datasources/slackline.yml:ro
      - grafana:/var/lib/grafana
    depends_on:
      prometheus: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 5s
      timeout: 3s
      start_period: 2m

# Prometheus takes a token only from a file.
secrets:
  token:
    environment: SLACKLINE_TOKEN

volumes:
  kafka:
  server-1:
  server-2:
  prometheus:
  grafana:
