package capa.cli.track;

import capa.cli.EmbeddedSystem;
import capa.cli.KafkaAccess;
import capa.cli.KafkaOptions;
import capa.study.Simulator;
import capa.testbed.SimulatedRun;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say which Kafka system a loop runs on. */
final class BrokerOptions {
  private static final int DEFAULT_TIMEOUT_SECONDS = 120;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up when Kafka brings nothing of the loop for this long (default: 120).")
  private @Nullable Integer timeout;

  boolean given() {
    return isRemote() || timeout != null;
  }

  boolean isRemote() {
    return kafka.given();
  }

  /** Runs a loop on the named system, or else on one that is started in this process. */
  void run(Simulator world, SimulatedRun.Listener listener) {
    if (timeout != null && timeout <= 0) {
      throw new ParameterException(command.commandLine(), "--timeout must be at least 1 second.");
    }

    if (isRemote()) {
      stopOnInterrupt(() -> run(kafka.access(command), world, listener));
    } else {
      try (EmbeddedSystem system = EmbeddedSystem.startPrivate(true)) {
        run(system.access(), world, listener);
      }
    }
  }

  private void run(KafkaAccess access, Simulator world, SimulatedRun.Listener listener) {
    Duration limit = Duration.ofSeconds(timeout == null ? DEFAULT_TIMEOUT_SECONDS : timeout);
    new SimulatedRun(access.settings(), access.prefix(), limit).run(world, listener);
  }

  /** Lets Ctrl-C stop the loop, which would otherwise stay behind on a shared system. */
  private static void stopOnInterrupt(Runnable loop) {
    Thread runner = Thread.currentThread();
    java.util.concurrent.CompletableFuture<Boolean> ended =
        new java.util.concurrent.CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (!ended.isDone()) {
                    runner.interrupt();
                    ended.completeOnTimeout(false, 6, java.util.concurrent.TimeUnit.SECONDS).join();
                  }
                }));
    try {
      loop.run();
    } finally {
      ended.complete(true);
    }
  }
}
