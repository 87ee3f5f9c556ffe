package capa.cli;

import capa.runtime.BrokerException;
import capa.runtime.DiskBudget;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The whole system in one process, for other programs to publish to. */
@Command(
    name = "up",
    sortOptions = false,
    header = "Run a Kafka broker and all services until stopped.",
    description = "Both ports are on loopback. Port 0 picks a free one.")
final class UpCommand implements Callable<Integer> {
  private static final int DEFAULT_PORT = 8080;

  @Spec private CommandSpec command;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "HTTP, with the console, /api, /q/health and /q/metrics (default: 8080).")
  private @Nullable Integer port;

  @Option(names = "--kafka-port", paramLabel = "PORT", description = "Kafka (default: 9092).")
  private int kafkaPort = 9092;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep the topics here between runs. Without it, they are deleted on stopping.")
  private @Nullable Path data;

  @Option(
      names = "--disk-limit",
      paramLabel = "SIZE",
      defaultValue = "${env:CAPA_DISK_LIMIT}",
      description = "What the topics may take, such as 5G (default: 20G). The oldest records go.")
  private @Nullable String diskLimit;

  @Option(
      names = "--broker-only",
      description = "Start no service, in order to run them as separate processes.")
  private boolean brokerOnly;

  @Override
  public Integer call() throws InterruptedException {
    if (brokerOnly && port != null) {
      throw new ParameterException(
          command.commandLine(), "--broker-only serves no HTTP, so it takes no --port.");
    }
    PrintWriter out = command.commandLine().getOut();
    int http = brokerOnly ? 0 : Ports.free(port == null ? DEFAULT_PORT : port, "--port");
    int kafka = Ports.free(kafkaPort, "--kafka-port");
    if (http == kafka) {
      throw new ParameterException(command.commandLine(), "--port and --kafka-port must differ.");
    }
    try {
      DiskBudget.of(diskLimit, 1);
    } catch (BrokerException e) {
      throw new ParameterException(command.commandLine(), "--disk-limit: " + e.getMessage());
    }
    try (EmbeddedSystem system = new EmbeddedSystem(data, kafka)) {
      command.commandLine().getErr().println("Starting...");
      if (brokerOnly) {
        system.startBroker();
      } else {
        if (diskLimit != null) {
          System.setProperty("capa.disk-limit", diskLimit);
        }
        system.start(
            Map.of(
                "quarkus.http.port",
                Integer.toString(http),
                "capa.warm-up",
                System.getenv().getOrDefault("CAPA_WARM_UP", "true"),
                "quarkus.log.category.\"capa\".level",
                "INFO"));
        out.println(
            "HTTP   http://"
                + Ports.LOOPBACK
                + ":"
                + http
                + "  (the console, /api, /q/health, /q/metrics)");
      }
      system.limitDisk(diskLimit, command.commandLine().getErr()::println);
      out.println("Kafka  " + Ports.LOOPBACK + ":" + kafka);
      out.println("capa is up. Ctrl-C stops it.");
      new CountDownLatch(1).await();
    }
    return 0;
  }
}
