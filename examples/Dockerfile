# After 'mvn package':
#   docker build -f examples/Dockerfile -t gramshare-node custodian-node/target
#   docker run -v gramshare:/var/lib/gramshare gramshare-node init --name site-a
#   docker run -v gramshare:/var/lib/gramshare -p 7443:7443 --stop-timeout 45 gramshare-node
FROM eclipse-temurin:17-jre
ADD gramshare-node-*.tar.gz /opt/
RUN mv /opt/gramshare-node-* /opt/gramshare-node \
 && useradd --system gramshare \
 && install -d -m 700 -o gramshare /var/lib/gramshare
USER gramshare
ENV GRAMSHARE_NODE_HOME=/var/lib/gramshare GRAMSHARE_CACHE=off
VOLUME /var/lib/gramshare
EXPOSE 7443
ENTRYPOINT ["/opt/gramshare-node/bin/gramshare-node"]
CMD ["serve", "--port", "7443", "--bind", "0.0.0.0"]
