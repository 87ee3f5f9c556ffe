# One service's image. The context is that service's target/quarkus-app; see build-images.
# Java 25 finds a container's limits on kernels from 6.12, where 21.0.9 and earlier may not.
ARG BASE=docker.io/library/eclipse-temurin:25.0.1_8-jre-noble
FROM ${BASE}
WORKDIR /opt/capa
# The libraries change least, so they get a layer of their own.
COPY lib/ lib/
COPY app/ app/
COPY quarkus/ quarkus/
COPY quarkus-run.jar ./
ENV QUARKUS_HTTP_HOST=0.0.0.0 QUARKUS_HTTP_PORT=8080
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["java", "--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED", \
  "-XX:MaxRAMPercentage=70", "-jar", "quarkus-run.jar"]
