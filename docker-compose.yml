# Web, workers, PostgreSQL and Redis, for one host behind a TLS proxy: see docs/operations.md.
# No secret has a default. Copy .env.example to .env and fill it in.
name: beam-grader

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 20m, max-file: "5"}

x-grader: &grader
  <<: *service
  build: .
  init: true
  read_only: true
  cap_drop: [ALL]
  tmpfs: [/tmp]
  volumes: ["data:/data"]
  stop_grace_period: 30s
  env_file: [.env]
  # These would override .env, so each gives way to a value from there.
  environment:
    GRADER_PUBLIC_URL: ${GRADER_PUBLIC_URL:?set it in .env to the address that people will use}
    GRADER_DATABASE_URL: ${GRADER_DATABASE_URL:-postgresql://grader:${POSTGRES_PASSWORD}@postgres:5432/grader}
    GRADER_BROKER_URL: ${GRADER_BROKER_URL:-redis://:${REDIS_PASSWORD}@redis:6379/0}
    GRADER_TRUSTED_PROXIES: ${GRADER_TRUSTED_PROXIES:-1}
    GRADER_METRICS_TOKEN: ${GRADER_METRICS_TOKEN:-}
    GRADER_WEB_PROCESSES: ${GRADER_WEB_PROCESSES:-}
    GRADER_LOG_LEVEL: ${GRADER_LOG_LEVEL:-INFO}
  depends_on:
    postgres: {condition: service_healthy}
    # Not service_healthy: submissions are accepted and marked without Redis.
    redis: {condition: service_started}

x-check: &check
  interval: 15s
  timeout: 10s
  retries: 4
  start_period: 60s

services:
  web:
    <<: *grader
    command: [grader, serve, --host, 0.0.0.0, --port, "8000"]
    # Loopback only: the proxy's forwarding headers are believed, so nothing else may reach this.
    ports: ["127.0.0.1:${PORT:-8000}:8000"]
    healthcheck:
      <<: *check
      test: [CMD, grader, health, web, --port, "8000"]

  worker:
    <<: *grader
    command: [grader, worker]
    deploy:
      replicas: ${WORKERS:-1}
    healthcheck:
      <<: *check
      test: [CMD, grader, health, worker]

  postgres:
    <<: *service
    image: postgres:15
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: grader
      POSTGRES_DB: grader
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    shm_size: 256m
    stop_grace_period: 60s
    healthcheck:
      <<: *check
      # Over TCP, since the image's first start runs a temporary server on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, grader]
      interval: 5s

  redis:
    <<: *service
    image: redis:7
    user: redis
    # It holds only wake-up calls, which the workers' sweep replaces, so it saves nothing.
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      <<: *check
      test: [CMD, redis-cli, -e, -p, "6379", ping]

volumes:
  data:
  postgres:
