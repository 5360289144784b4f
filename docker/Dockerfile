# Build from the top of the repository: docker build -f docker/Dockerfile -t axpsim .

ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS build
WORKDIR /source
COPY scripts/install-packages scripts/
RUN scripts/install-packages build deb
COPY . .
RUN make deb

FROM ${BASE}
COPY --from=build /source/build/axpsim_*.deb /tmp/
# PostgreSQL is for a lone container's private database and for backups. It needs no cluster of its own.
RUN mkdir -p /etc/postgresql-common/createcluster.d \
    && echo 'create_main_cluster = false' >/etc/postgresql-common/createcluster.d/axpsim.conf \
    && groupadd --gid 10001 axpsim \
    && useradd --uid 10001 --gid 10001 --create-home --home-dir /var/lib/axpsim axpsim \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        /tmp/axpsim_*.deb postgresql curl \
    && rm -rf /tmp/axpsim_*.deb /var/lib/apt/lists/* /etc/ssl/private/ssl-cert-snakeoil.key
USER 10001:10001
WORKDIR /var/lib/axpsim
VOLUME /var/lib/axpsim
EXPOSE 8080
CMD ["axpsimd", "--listen", "0.0.0.0:8080"]
