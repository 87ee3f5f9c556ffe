package capa.service.tracker;

import capa.runtime.BrokerException;
import capa.runtime.Cluster;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The number of partitions, which the tracker's four topics must share: a loop's reports, commands,
 * state and steps all lie on the partition that its id hashes to.
 */
record Partitioning(Cluster cluster, List<String> topics, int partitions) {
  /** The current partitioning, or a {@link BrokerException} if the topics do not agree. */
  static Partitioning read(Cluster cluster, String prefix) {
    List<String> topics =
        Stream.of(Topic.REPORTS, Topic.TRACK_COMMANDS, Topic.TRACK_STATES, Topic.TRACKS)
            .map(topic -> topic.named(prefix))
            .toList();
    return new Partitioning(cluster, topics, count(cluster, topics));
  }

  int partitionOf(String id) {
    return KafkaClients.partitionOf(id, partitions);
  }

  /** Asks the broker itself, since a client's own knowledge is seconds old. */
  void requireUnchanged() {
    int now = count(cluster, topics);
    if (now != partitions) {
      throw new BrokerException(
          "Its topics have gone from " + partitions + " to " + now + " partitions.");
    }
  }

  private static int count(Cluster cluster, List<String> topics) {
    List<Integer> counts =
        cluster.describe(topics).values().stream().map(topic -> topic.partitions().size()).toList();
    if (Set.copyOf(counts).size() > 1) {
      throw new BrokerException(
          topics + " must have one number of partitions, but have " + counts + ".");
    }
    return counts.get(0);
  }
}
