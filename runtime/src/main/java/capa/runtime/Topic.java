package capa.runtime;

import java.util.Locale;
import java.util.Optional;

/** The topics, the largest record that each takes, and its share of the disk. */
public enum Topic {
  SCENARIOS("scenario", 4, 6),
  GEOMETRY("geometry", 4, 6),
  INTEGRALS("integrals", 25, 10),
  DESIGNS("design", 25, 10),
  OBSERVATIONS("observation", 25, 12),
  REPORTS("report", 25, 32),
  TRACKS("track", 4, 7),
  TRACK_COMMANDS("track-command", 4, 1),
  /** Compacted: it keeps the last state of each running loop. */
  TRACK_STATES("track-state", 4, 1),
  /** Larger than the others, to hold any of their records with its cause. */
  DEAD_LETTERS("dead-letter", 32, 2),
  GEOMETRY_LONG("geometry", 4, 1),
  INTEGRALS_LONG("integrals", 25, 1),
  DESIGNS_LONG("design", 25, 1),
  OBSERVATIONS_LONG("observation", 25, 4),
  /** The loops' lane: their looks and echoes, which must not wait behind a batch. */
  TRACK_LOOKS("scenario", 4, 1),
  TRACK_ECHOES("observation", 4, 5);

  public static final String DEFAULT_PREFIX = "capa";

  /** Ends the name of a long lane's topic, channel and consumer group. */
  public static final String LONG = "-long";

  private final String event;
  private final int mebibytes;
  private final int diskPercent;

  Topic(String event, int mebibytes, int diskPercent) {
    this.event = event;
    this.mebibytes = mebibytes;
    this.diskPercent = diskPercent;
  }

  /** The topic that has this name on the broker, under any prefix. */
  public static Topic of(String name) {
    return valueOf(
        name.substring(name.lastIndexOf('.') + 1).toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** The name on the broker, such as {@code capa.dead-letters}. */
  public String named(String prefix) {
    return prefix + "." + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public int maxBytes() {
    return mebibytes << 20;
  }

  /** Where this topic's long jobs wait, so that they hold up no short one. */
  public Optional<Topic> longLane() {
    return Optional.ofNullable(
        switch (this) {
          case GEOMETRY -> GEOMETRY_LONG;
          case INTEGRALS -> INTEGRALS_LONG;
          case DESIGNS -> DESIGNS_LONG;
          case OBSERVATIONS, TRACK_ECHOES -> OBSERVATIONS_LONG;
          default -> null;
        });
  }

  /** Whether this topic only keeps one kind of work from delaying another, and so may be absent. */
  public boolean isExtraLane() {
    return name().endsWith("_LONG") || isLoopLane();
  }

  boolean isLoopLane() {
    return this == TRACK_LOOKS || this == TRACK_ECHOES;
  }

  int diskPercent() {
    return diskPercent;
  }

  /** The CloudEvents type of its records. */
  String eventType() {
    return "capa." + event + ".v1";
  }
}
