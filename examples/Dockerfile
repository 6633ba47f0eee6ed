# Builds from a folder that holds the node's .tar.gz archive. docs/deploying.md says how to use the image.
#   docker build -f examples/Dockerfile -t gramshare-node custodian-node/target
# BASE is any image with Java 17 or newer, glibc, a shell and useradd.
ARG BASE=eclipse-temurin:17-jre

FROM $BASE AS unpacked
ADD gramshare-node-*.tar.gz /unpacked/
# The folder may still hold the archive of an earlier version.
RUN mv "$(printf '%s\n' /unpacked/* | sort -V | tail -n 1)" /opt/gramshare-node

FROM $BASE
COPY --from=unpacked /opt/gramshare-node /opt/gramshare-node
# The id is fixed, so that a volume stays the node's own when the base changes.
RUN useradd --system --uid 999 --non-unique gramshare \
 && install -d -m 700 -o gramshare /var/lib/gramshare /work
USER 999
ENV GRAMSHARE_NODE_HOME=/var/lib/gramshare GRAMSHARE_CACHE=off PATH=/opt/gramshare-node/bin:$PATH
VOLUME /var/lib/gramshare
# Mount tables, cards and specs here.
WORKDIR /work
EXPOSE 7443
ENTRYPOINT ["/opt/gramshare-node/bin/gramshare-node"]
CMD ["serve", "--port", "7443", "--bind", "0.0.0.0"]
