package capa.runtime;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's cooperative sticky assignor, except that it never takes a partition from a member with a
 * job running on it. Adding a replica would otherwise restart that job, and repeat every finished
 * one behind it, whose offsets cannot be committed yet. It serves groups that read one topic.
 */
public final class BusyPartitionAssignor extends CooperativeStickyAssignor implements Configurable {
  private @Nullable ConsumerMonitor monitor;

  @Override
  public void configure(Map<String, ?> settings) {
    monitor = ConsumerMonitor.of(settings);
  }

  @Override
  public String name() {
    return "capa-busy-sticky";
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
    Map<String, Assignment> shares = new HashMap<>(super.assign(cluster, group).groupAssignment());
    Set<TopicPartition> placed = new HashSet<>();
    shares.values().forEach(share -> placed.addAll(share.partitions()));
    shares.replaceAll(
        (member, share) ->
            keepBusy(requireNonNull(group.groupSubscription().get(member)), share, placed));
    return new GroupAssignment(shares);
  }

  /** A partition that is to move is first in no share. An idle one moves in a busy one's place. */
  private static Assignment keepBusy(
      Subscription member, Assignment share, Set<TopicPartition> placed) {
    BitSet busy = member.userData() == null ? new BitSet() : BitSet.valueOf(member.userData());
    List<TopicPartition> kept = new ArrayList<>(share.partitions());
    for (TopicPartition partition : member.ownedPartitions()) {
      if (busy.get(partition.partition()) && placed.add(partition)) {
        member.ownedPartitions().stream()
            .filter(other -> !busy.get(other.partition()) && kept.contains(other))
            .findFirst()
            .ifPresent(kept::remove);
        kept.add(partition);
      }
    }
    return new Assignment(kept);
  }
}
