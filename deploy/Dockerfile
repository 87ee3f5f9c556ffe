# One service's image. The context is that service's target/quarkus-app; see build-images.
FROM eclipse-temurin:21.0.7_6-jre-noble
WORKDIR /opt/capa
# The libraries change least, so they get a layer of their own.
COPY lib/ lib/
COPY app/ app/
COPY quarkus/ quarkus/
COPY quarkus-run.jar ./
ENV QUARKUS_HTTP_HOST=0.0.0.0 QUARKUS_HTTP_PORT=8080
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["java", "--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=70", "-jar", "quarkus-run.jar"]
