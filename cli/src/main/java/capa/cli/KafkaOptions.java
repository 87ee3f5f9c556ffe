package capa.cli;

import capa.files.TextDecoder;
import capa.runtime.Topic;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that name a running system. */
public final class KafkaOptions {
  private static final List<String> FROM_ENVIRONMENT =
      List.of("KAFKA_SECURITY_", "KAFKA_SASL_", "KAFKA_SSL_");

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers of a running system, separated by commas.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, such as those for TLS and SASL.")
  private @Nullable Path file;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "That system's topic prefix (default: CAPA_TOPIC_PREFIX, or capa).")
  private @Nullable String prefix;

  /** Whether any of these options was given. */
  public boolean given() {
    return servers != null || file != null || prefix != null;
  }

  /** The system's address. Options win over the file, and the file over the environment. */
  public KafkaAccess access(CommandSpec command) {
    Map<String, String> settings = new HashMap<>();
    System.getenv()
        .forEach(
            (name, value) -> {
              if (FROM_ENVIRONMENT.stream().anyMatch(name::startsWith)) {
                settings.put(
                    name.substring("KAFKA_".length()).toLowerCase(Locale.ROOT).replace('_', '.'),
                    value);
              }
            });
    if (file != null) {
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(TextDecoder.decode(Files.readAllBytes(file))));
      } catch (IOException e) {
        throw new CommandFailure("Cannot read --kafka-config: " + CommandFailure.describe(e));
      } catch (IllegalArgumentException e) {
        throw new CommandFailure("Cannot read --kafka-config: write each backslash twice.");
      }
      properties
          .stringPropertyNames()
          .forEach(name -> settings.put(name, properties.getProperty(name)));
    }
    if (servers != null) {
      settings.put("bootstrap.servers", servers);
    }
    if (!settings.containsKey("bootstrap.servers")) {
      throw new ParameterException(
          command.commandLine(), "Name the running system with --bootstrap-servers.");
    }
    return new KafkaAccess(settings, prefix != null ? prefix : defaultPrefix());
  }

  /** The prefix that services started from this environment use. */
  static String defaultPrefix() {
    return System.getProperty(
        "capa.topic-prefix",
        System.getenv().getOrDefault("CAPA_TOPIC_PREFIX", Topic.DEFAULT_PREFIX));
  }
}
