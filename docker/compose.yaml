# Rolebook with EventStoreDB and Kafka on one machine. Set ROLEBOOK_ADMIN_SECRET and ROLEBOOK_TOKEN_SECRET, then:
#
#   docker compose --file docker/compose.yaml up --build --wait
#
# The two stores run without TLS or login, so every port is published on loopback only.
name: rolebook

services:
  rolebook:
    # The health check is the image's own.
    build:
      context: ..
      dockerfile: docker/Dockerfile
    init: true
    # Longer than the 15 s in which requests drain, and the relay's handover after them.
    stop_grace_period: 40s
    restart: unless-stopped
    environment:
      ROLEBOOK_ADMIN_SECRET: ${ROLEBOOK_ADMIN_SECRET:?set it to a long random value}
      ROLEBOOK_TOKEN_SECRET: ${ROLEBOOK_TOKEN_SECRET:?set it to a long random value}
      ROLEBOOK_EVENTSTORE_URL: esdb://eventstore:2113?tls=false
      ROLEBOOK_KAFKA_BROKERS: kafka:19092
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - rolebook:/data
    depends_on:
      eventstore:
        condition: service_healthy
      kafka:
        condition: service_healthy

  eventstore:
    # KurrentDB is EventStoreDB's present name.
    image: kurrentplatform/kurrentdb:26.1.1
    # Its stable images are for x86-64 only, so ARM emulates it.
    platform: linux/amd64
    # A node may exit by design, to cut off writes that its cluster lacks.
    restart: unless-stopped
    environment:
      KURRENTDB_INSECURE: 'true'
    ports:
      - 127.0.0.1:2113:2113
    volumes:
      - eventstore:/var/lib/kurrentdb
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://127.0.0.1:2113/health/live']
      interval: 5s
      timeout: 5s
      start_period: 60s

  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    # One setting makes the image discard its bundled configuration, so all of it is here.
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      # A client is sent on to the advertised address, which differs inside and outside the compose network.
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, '127.0.0.1:9092', --list]
      interval: 15s
      timeout: 15s
      start_period: 60s

volumes:
  rolebook:
  eventstore:
  kafka:
