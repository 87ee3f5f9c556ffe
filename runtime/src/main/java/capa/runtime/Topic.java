package capa.runtime;

import java.util.Locale;
import java.util.Map;

/** The topics, and the largest record that each takes. */
public enum Topic {
  SCENARIOS("scenario", 4),
  GEOMETRY("geometry", 4),
  INTEGRALS("integrals", 25),
  DESIGNS("design", 25),
  OBSERVATIONS("observation", 25),
  REPORTS("report", 25),
  TRACKS("track", 4),
  TRACK_COMMANDS("track-command", 4),
  /** Compacted: it keeps the last state of each running loop. */
  TRACK_STATES("track-state", 4),
  /** Larger than the others, to hold any of their records with its cause. */
  DEAD_LETTERS("dead-letter", 32);

  public static final String DEFAULT_PREFIX = "capa";

  private final String event;
  private final int mebibytes;

  Topic(String event, int mebibytes) {
    this.event = event;
    this.mebibytes = mebibytes;
  }

  /** The name on the broker, such as {@code capa.dead-letters}. */
  public String named(String prefix) {
    return prefix + "." + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public int maxBytes() {
    return mebibytes << 20;
  }

  /** The settings that it is created with. */
  Map<String, String> settings() {
    String size = Integer.toString(maxBytes());
    // Only closed segments are compacted, so small ones keep a takeover's reading short.
    return this == TRACK_STATES
        ? Map.of(
            "max.message.bytes",
            size,
            "cleanup.policy",
            "compact",
            "segment.bytes",
            Integer.toString(4 * maxBytes()))
        : Map.of("max.message.bytes", size);
  }

  /** The CloudEvents type of its records. */
  String eventType() {
    return "capa." + event + ".v1";
  }
}
