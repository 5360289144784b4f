# PostgreSQL, the API, and as many workers as `--scale worker=N` asks for. See docs/guides/deployment.md.
name: axpsim

x-axpsim: &axpsim
  image: axpsim
  environment:
    DATABASE_URL: postgresql://axpsim@database/axpsim
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD, for instance in docker/.env}
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  database:
    image: docker.io/library/postgres:15
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: axpsim
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD, for instance in docker/.env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=axpsim]
      interval: 2s
      retries: 30
    restart: unless-stopped

  api:
    <<: *axpsim
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [axpsimd, --listen, "0.0.0.0:8080", --workers, "0"]
    depends_on:
      database:
        condition: service_healthy
    ports: ["${AXPSIM_PUBLISH:-127.0.0.1:8080}:8080"]
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/healthz"]
      interval: 10s

  worker:
    <<: *axpsim
    # The service `api` builds the image, and only one may.
    pull_policy: never
    depends_on:
      api:
        condition: service_healthy
    # Containers cannot tell that they share cores, so each keeps to one.
    command: [axpsim, worker, --threads, "1"]
    deploy:
      replicas: 2

volumes:
  database:
