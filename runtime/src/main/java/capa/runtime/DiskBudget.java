package capa.runtime;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shares a limit on a broker's disk among the topics.
 *
 * <p>Kafka deletes whole segments, and only while {@code retention.bytes} would remain, so a
 * partition takes up to that and one segment. Each must be able to hold the topic's largest record.
 *
 * @param bytes what one copy of all topics may take
 * @param partitions of each topic
 */
public record DiskBudget(long bytes, int partitions) {
  private static final long DEFAULT_BYTES = 20L << 30;
  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([MGT])I?B?");

  /** Left for what is written between two of the broker's checks. */
  private static final double HEADROOM = 0.05;

  /** The broker's own logs of metadata and of offsets. */
  private static final long BROKER_BYTES = 64 << 20;

  /** The two indexes of a partition's open segment. */
  private static final long INDEX_BYTES = 2 << 20;

  /** Only closed segments are compacted, so small ones keep a tracker's takeover short. */
  private static final int STATE_SEGMENT_BYTES = 8 << 20;

  private static final int SEGMENTS = 8;
  private static final long MAX_SEGMENT_BYTES = 256 << 20;

  public DiskBudget {
    if (bytes < minBytes(partitions)) {
      throw new BrokerException(
          String.format(
              Locale.ROOT,
              "A disk limit of %d MiB cannot hold the largest records on %d partitions a topic. Give it at least %dM, or lower CAPA_PARTITIONS.",
              bytes >> 20,
              partitions,
              (minBytes(partitions) >> 20) + 1));
    }
  }

  /**
   * The budget for a limit such as {@code 500M} or {@code 20G}, in powers of 1024. With none, it is
   * the default, or as much more as so many partitions need.
   */
  public static DiskBudget of(@Nullable String limit, int partitions) {
    if (limit == null) {
      return new DiskBudget(Math.max(DEFAULT_BYTES, 2 * minBytes(partitions)), partitions);
    }
    Matcher size = SIZE.matcher(limit.strip().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      throw new BrokerException(
          "The disk limit must be a size such as 500M, 20G or 1.5T, not \"" + limit + "\".");
    }
    int shift = 20 + 10 * "MGT".indexOf(size.group(2));
    return new DiskBudget((long) Math.scalb(Double.parseDouble(size.group(1)), shift), partitions);
  }

  /** The settings that a topic is created with. */
  public Map<String, String> settings(Topic topic) {
    Map<String, String> settings = new HashMap<>(sizes(topic));
    settings.put("max.message.bytes", Integer.toString(topic.maxBytes()));
    // The broker then unpacks each batch, and so applies the limit to its real size.
    settings.put("compression.type", "uncompressed");
    if (topic == Topic.TRACK_STATES) {
      settings.put("cleanup.policy", "compact");
    }
    return settings;
  }

  /** Those of the settings that bound its size. */
  public Map<String, String> sizes(Topic topic) {
    if (topic == Topic.TRACK_STATES) {
      return Map.of("segment.bytes", Integer.toString(STATE_SEGMENT_BYTES));
    }
    double spare = (bytes - minBytes(partitions)) * (1 - HEADROOM) / partitions;
    long share = minShare(topic) + (long) (spare * topic.diskPercent() / 100);
    long segment = Math.max(topic.maxBytes(), Math.min(MAX_SEGMENT_BYTES, share / SEGMENTS));
    return Map.of(
        "segment.bytes", Long.toString(segment), "retention.bytes", Long.toString(share - segment));
  }

  private static long minBytes(int partitions) {
    long partition =
        Stream.of(Topic.values()).mapToLong(topic -> minShare(topic) + INDEX_BYTES).sum();
    return (long) Math.ceil((BROKER_BYTES + partitions * partition) / (1 - HEADROOM));
  }

  /** The states take an open segment, one that waits for compaction, and its compacted copy. */
  private static long minShare(Topic topic) {
    return topic == Topic.TRACK_STATES ? 3L * STATE_SEGMENT_BYTES : 2L * topic.maxBytes();
  }
}
