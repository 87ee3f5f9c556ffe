package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** A single Apache Kafka node in this JVM, broker and KRaft controller in one, on loopback. */
final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;

  private final Path folder;
  private final String address;
  private final Properties settings = new Properties();
  private @Nullable KafkaRaftServer server;

  /** Sets a broker up without starting it; port 0 picks a free one. */
  EmbeddedBroker(Path folder, int port, Map<String, String> overrides) {
    this.folder = folder;
    address = Ports.LOOPBACK + ":" + (port == 0 ? Ports.free(0, "--kafka-port") : port);
    String controller = Ports.LOOPBACK + ":" + Ports.free(0, "--kafka-port");
    try (InputStream defaults =
        requireNonNull(EmbeddedBroker.class.getResourceAsStream("broker.properties"))) {
      settings.load(defaults);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    settings.setProperty("node.id", Integer.toString(NODE));
    settings.setProperty("log.dirs", folder.toString());
    settings.setProperty("controller.quorum.voters", NODE + "@" + controller);
    settings.putAll(overrides);
    settings.merge(
        "listeners",
        "PLAINTEXT://" + address + ",CONTROLLER://" + controller,
        (extra, own) -> own + "," + extra);
  }

  String address() {
    return address;
  }

  /** Returns when the broker takes requests. */
  synchronized void start() {
    if (folder.toString().contains(",")) {
      throw new CommandFailure("Kafka cannot keep its data under a path with a comma: " + folder);
    }
    Codecs.prepare();
    try {
      if (!Files.exists(folder.resolve("meta.properties"))) {
        format();
      }
      server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      throw new CommandFailure(
          "The embedded Kafka broker cannot start: " + Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  @Override
  public synchronized void close() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
      server = null;
    }
  }

  private void format() throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setDirectories(List.of(folder.toString()))
        .setMetadataLogDirectory(folder.toString())
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .run();
  }
}
