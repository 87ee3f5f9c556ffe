package capa.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** A real Kafka broker: in a container where Docker is present, and otherwise in this JVM. */
public record TestBroker(String address, Runnable stop) implements AutoCloseable {
  public static TestBroker start(Path folder) {
    if (hasDocker()) {
      KafkaContainer container = new KafkaContainer("apache/kafka:4.1.2");
      container.start();
      return new TestBroker(container.getBootstrapServers(), container::stop);
    }
    EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), 0, Map.of());
    broker.start();
    return new TestBroker(broker.address(), broker::close);
  }

  @Override
  public void close() {
    stop.run();
  }

  // Testcontainers takes seconds to find that there is none, so it is asked only if there may be.
  private static boolean hasDocker() {
    Path home = Path.of(System.getProperty("user.home"));
    boolean plausible =
        System.getenv("DOCKER_HOST") != null
            || Stream.of(
                    Path.of("/var/run/docker.sock"),
                    home.resolve(".docker/run/docker.sock"),
                    home.resolve(".testcontainers.properties"))
                .anyMatch(Files::exists);
    return plausible && DockerClientFactory.instance().isDockerAvailable();
  }
}
