# See docs/operating.md. The two passwords come from the environment or from .env.
name: quayline

x-quayline: &quayline
  build:
    context: .
    args:
      EXTRAS: ${EXTRAS:-}
  init: true
  restart: unless-stopped
  environment:
    QUAYLINE_DATABASE_URL: postgresql://quayline:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres:5432/quayline
    QUAYLINE_BROKER_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD}@redis:6379/0
    QUAYLINE_THREADS: ${QUAYLINE_THREADS:-}
    # A proxy on the host reaches the container from the gateway of the network below.
    FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-172.29.84.1}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  web:
    <<: *quayline
    command: ["serve", "--host", "0.0.0.0", "--port", "8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *quayline
    command: ["worker"]
    volumes: ["kernels:/cache"]
    # A worker finishes its run before it stops. One that is killed has its run started again.
    stop_grace_period: 1m
    healthcheck:
      test: ["CMD", "quayline", "health"]
      interval: 1m
      timeout: 20s
      start_period: 1m

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: quayline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "quayline"]
      interval: 5s
      start_period: 30s

  # Redis only wakes the workers, so it keeps nothing on disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?set REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s

networks:
  default:
    ipam:
      config: [{ subnet: 172.29.84.0/24, gateway: 172.29.84.1 }]

volumes:
  database:
  kernels:
