package capa.runtime;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/** What an operator can set for any service, as {@code capa.*} or {@code CAPA_*}. */
@ConfigMapping(prefix = "capa")
public interface Settings {
  String topicPrefix();

  /** Whether a service creates the topics that are missing. */
  @WithDefault("true")
  boolean createTopics();

  /** Partitions of each topic that is created. */
  @WithDefault("6")
  int partitions();

  /** The disk that one copy of the created topics may take, such as 20G; see {@link DiskBudget}. */
  Optional<String> diskLimit();

  /** Whether long jobs and tracking loops have lanes of their own. */
  @WithDefault("true")
  boolean lanes();

  /** How long waiting work may get nowhere before the service counts as stalled. */
  @WithDefault("60s")
  Duration stallLimit();

  /** Jobs that each lane of a stage computes at once; one a core if absent. */
  OptionalInt workers();

  @WithDefault("15m")
  Duration jobTimeLimit();

  /** How long a stopping service lets running jobs finish before it leaves them for redelivery. */
  @WithDefault("5s")
  Duration shutdownGrace();

  /** Whether the kernels are exercised, and so compiled, before the service is ready. */
  @WithDefault("true")
  boolean warmUp();

  /** Read by core, as a system property. It is named here since an unknown one stops a service. */
  Optional<String> kernel();

  /** Whether a process that holds the tracker runs it. */
  @WithDefault("true")
  boolean tracking();
}
