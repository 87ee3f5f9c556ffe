package capa.runtime;

import static java.util.Objects.requireNonNull;

import capa.matrix.Assignment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.GroupSubscription;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.Subscription;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A cooperative, sticky assignor that never takes a partition from a member with a job running on
 * it. Under Kafka's own, adding a replica would restart such a job, and repeat every finished one
 * behind it, whose offsets cannot be committed yet. It serves groups that read one topic.
 */
public final class BusyPartitionAssignor implements ConsumerPartitionAssignor, Configurable {
  private @Nullable ConsumerMonitor monitor;

  @Override
  public void configure(Map<String, ?> settings) {
    monitor = ConsumerMonitor.of(settings);
  }

  @Override
  public String name() {
    return "capa-busy-sticky";
  }

  @Override
  public List<RebalanceProtocol> supportedProtocols() {
    return List.of(RebalanceProtocol.COOPERATIVE, RebalanceProtocol.EAGER);
  }

  /** The numbers of this member's busy partitions. */
  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    BitSet busy = new BitSet();
    requireNonNull(monitor).busyPartitions().forEach(partition -> busy.set(partition.partition()));
    return ByteBuffer.wrap(busy.toByteArray());
  }

  @Override
  public GroupAssignment assign(org.apache.kafka.common.Cluster cluster, GroupSubscription group) {
    Map<String, Subscription> members = new TreeMap<>(group.groupSubscription());
    Map<String, List<TopicPartition>> shares = new TreeMap<>();
    members.keySet().forEach(member -> shares.put(member, new ArrayList<>()));
    // A member that is stopping subscribes to nothing.
    members.values().removeIf(member -> member.topics().isEmpty());
    Set<TopicPartition> free = new LinkedHashSet<>();
    members.values().stream()
        .flatMap(member -> member.topics().stream())
        .distinct()
        .flatMap(topic -> cluster.partitionsForTopic(topic).stream())
        .forEach(info -> free.add(new TopicPartition(info.topic(), info.partition())));
    Set<TopicPartition> owned = new HashSet<>();
    members.forEach(
        (member, subscription) -> {
          owned.addAll(subscription.ownedPartitions());
          BitSet busy =
              subscription.userData() == null
                  ? new BitSet()
                  : BitSet.valueOf(subscription.userData());
          for (TopicPartition partition : subscription.ownedPartitions()) {
            if (busy.get(partition.partition()) && free.remove(partition)) {
              requireNonNull(shares.get(member)).add(partition);
            }
          }
        });
    // The member with the fewest takes a partition: its own if it has one left, else any other.
    Set<TopicPartition> moving = new HashSet<>();
    while (!free.isEmpty()) {
      Function<String, Optional<TopicPartition>> own =
          member ->
              requireNonNull(members.get(member)).ownedPartitions().stream()
                  .filter(free::contains)
                  .findFirst();
      String member =
          Collections.min(
              members.keySet(),
              Comparator.<String>comparingInt(one -> requireNonNull(shares.get(one)).size())
                  .thenComparing(one -> own.apply(one).isEmpty()));
      Optional<TopicPartition> kept = own.apply(member);
      TopicPartition partition =
          kept.or(() -> free.stream().filter(one -> !owned.contains(one)).findFirst())
              .orElse(free.iterator().next());
      free.remove(partition);
      requireNonNull(shares.get(member)).add(partition);
      if (kept.isEmpty() && owned.contains(partition)) {
        moving.add(partition);
      }
    }
    // The cooperative protocol moves a partition in two rounds. In this one it is only revoked.
    Map<String, Assignment> assignments = new HashMap<>();
    shares.forEach(
        (member, share) ->
            assignments.put(
                member,
                new Assignment(share.stream().filter(one -> !moving.contains(one)).toList())));
    return new GroupAssignment(assignments);
  }
}
