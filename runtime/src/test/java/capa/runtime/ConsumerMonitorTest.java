package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A stall limit of zero makes every wait show at once. */
class ConsumerMonitorTest {
  private static final TopicPartition PARTITION = new TopicPartition("capa.scenarios", 0);

  private final MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest");
  private final ConsumerMonitor monitor =
      new ConsumerMonitor("test", "capa", List.of(), Duration.ZERO, new SimpleMeterRegistry());

  @BeforeEach
  void assign() {
    consumer.assign(List.of(PARTITION));
    consumer.seek(PARTITION, 0);
    monitor.assigned(consumer, List.of(PARTITION));
  }

  @Test
  void aLossIsCommittedOnlyOnceItIsReported() {
    consumer.updateBeginningOffsets(Map.of(PARTITION, 5L));
    consumer.seek(PARTITION, 5);
    List<ConsumerRecord<byte[], byte[]>> losses = check(5, 0);
    assertThat(losses).hasSize(1);
    assertThat(RecordError.of(losses.get(0)).orElseThrow().message()).startsWith("5 records");
    assertThat(check(5, 0)).isEmpty();
    assertThat(consumer.committed(Set.of(PARTITION))).isEmpty();
    monitor.acknowledged(losses.get(0));
    check(5, 0);
    assertThat(consumer.committed(Set.of(PARTITION)).get(PARTITION).offset()).isEqualTo(5);
  }

  @Test
  void waitingRecordsAreAStallOnlyWhileNoneIsTaken() {
    check(2, 2);
    assertThat(monitor.stall()).contains("Records wait on capa.scenarios-0, and none is taken.");
    monitor.polled(new ConsumerRecord<>(PARTITION.topic(), 0, 0, null, null));
    consumer.seek(PARTITION, 1);
    check(2, 2);
    assertThat(monitor.stall()).isEmpty();
  }

  @Test
  void aConsumerThatDoesNotPollIsStalled() {
    monitor.update(Map.of());
    assertThat(monitor.stall().orElseThrow()).contains("has not polled");
    monitor.review(consumer);
    assertThat(monitor.stall()).isEmpty();
  }

  private List<ConsumerRecord<byte[], byte[]>> check(long end, long lag) {
    monitor.update(Map.of(PARTITION, new Cluster.Backlog(Uuid.ONE_UUID, 0, end, lag)));
    return monitor.review(consumer);
  }
}
