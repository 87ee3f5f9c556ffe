package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.GroupSubscription;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.Subscription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

class BusyPartitionAssignorTest {
  private static final String TOPIC = "capa.designs-long";

  @Property(seed = "1", tries = 300)
  void busyPartitionsStayAndTheRestAreSharedEvenly(
      @ForAll @IntRange(min = 1, max = 24) int partitions,
      @ForAll @IntRange(min = 1, max = 5) int before,
      @ForAll @IntRange(min = 1, max = 8) int after,
      @ForAll long seed) {
    Map<String, List<TopicPartition>> owned = rebalance(partitions, before, Map.of(), new BitSet());
    List<TopicPartition> first = new ArrayList<>(owned.get("m0"));
    Collections.shuffle(first, new Random(seed));
    List<TopicPartition> running = first.subList(0, Math.min(2, first.size()));
    BitSet busy = new BitSet();
    running.forEach(partition -> busy.set(partition.partition()));

    Map<String, List<TopicPartition>> revoking = rebalance(partitions, after, owned, busy);
    // No partition may go straight from one live member to another.
    revoking.forEach(
        (member, share) ->
            revoking.keySet().stream()
                .filter(other -> !other.equals(member))
                .forEach(
                    other ->
                        assertThat(
                                Collections.disjoint(share, owned.getOrDefault(other, List.of())))
                            .isTrue()));
    Map<String, List<TopicPartition>> settled = rebalance(partitions, after, revoking, busy);

    assertThat(revoking.get("m0")).containsAll(running);
    assertThat(settled.get("m0")).containsAll(running);
    assertThat(settled.values().stream().flatMap(List::stream))
        .hasSize(partitions)
        .doesNotHaveDuplicates();
    int even = (partitions + after - 1) / after;
    assertThat(settled.values()).allMatch(share -> share.size() <= Math.max(running.size(), even));
  }

  private static Map<String, List<TopicPartition>> rebalance(
      int partitions, int members, Map<String, List<TopicPartition>> owned, BitSet busy) {
    List<PartitionInfo> infos =
        IntStream.range(0, partitions)
            .mapToObj(n -> new PartitionInfo(TOPIC, n, null, new Node[0], new Node[0]))
            .toList();
    Map<String, Subscription> group = new HashMap<>();
    for (int n = 0; n < members; n++) {
      group.put(
          "m" + n,
          new Subscription(
              List.of(TOPIC),
              ByteBuffer.wrap(busy.toByteArray()),
              owned.getOrDefault("m" + n, List.of())));
    }
    Map<String, List<TopicPartition>> shares = new HashMap<>();
    new BusyPartitionAssignor()
        .assign(
            new org.apache.kafka.common.Cluster("", List.of(), infos, Set.of(), Set.of()),
            new GroupSubscription(group))
        .groupAssignment()
        .forEach((member, assignment) -> shares.put(member, assignment.partitions()));
    return shares;
  }
}
