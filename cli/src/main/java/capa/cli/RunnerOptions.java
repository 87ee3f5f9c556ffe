package capa.cli;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that choose where scenarios are computed. Any command can mix them in. */
public final class RunnerOptions {
  private static final int DEFAULT_TIMEOUT_SECONDS = 3600;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--local", description = "Call the stages directly, with no broker.")
  private boolean local;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up when Kafka brings no report for this long (default: 3600).")
  private @Nullable Integer timeout;

  /** A runner that, unless told otherwise, starts a broker and the services when first used. */
  public Runner open() {
    return open(local);
  }

  /** A runner that calls the stages directly unless a running system is named. */
  public Runner openLocalByDefault() {
    return open(local || !kafka.given());
  }

  /** Whether {@code --local} was given. */
  public boolean local() {
    return local;
  }

  /** The running system that the options name, if they name one. */
  public Optional<KafkaAccess> remote() {
    return kafka.given() ? Optional.of(kafka.access(command)) : Optional.empty();
  }

  private Runner open(boolean direct) {
    if (direct) {
      if (kafka.given() || timeout != null) {
        throw new ParameterException(
            command.commandLine(),
            "A local run uses no broker, so it takes neither --timeout nor the options that name one.");
      }
      return new LocalRunner();
    }
    if (timeout != null && timeout <= 0) {
      throw new ParameterException(command.commandLine(), "--timeout must be at least 1 second.");
    }
    Duration maxWait = Duration.ofSeconds(timeout == null ? DEFAULT_TIMEOUT_SECONDS : timeout);
    Optional<KafkaAccess> remote = remote();
    return remote.isPresent()
        ? new KafkaRunner(remote.get(), maxWait)
        : new EmbeddedRunner(maxWait);
  }
}
