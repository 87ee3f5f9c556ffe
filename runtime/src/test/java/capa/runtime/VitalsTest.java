package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class VitalsTest {
  private static final TopicPartition FIRST = new TopicPartition("capa.designs", 0);
  private static final TopicPartition SECOND = new TopicPartition("capa.designs", 1);
  private static final Uuid TOPIC = Uuid.randomUuid();

  private long now;
  private final Vitals vitals =
      new Vitals(
          "test",
          "capa-test",
          List.of("capa.designs"),
          Duration.ofSeconds(60),
          () -> now,
          new SimpleMeterRegistry());

  @Test
  void aPartitionThatIsNeverTakenIsAStallEvenWhileOthersMove() {
    pass(50, partition -> true, 3);
    assertThat(vitals.problem()).isEmpty();
    pass(30, partition -> true, 3);
    assertThat(vitals.problem().orElseThrow()).contains("capa.designs-0");
    pass(10, partition -> true, 0);
    assertThat(vitals.problem()).isEmpty();
  }

  @Test
  void aLongJobOrAnotherReplicasPartitionIsNoStall() {
    pass(900, SECOND::equals, 3);
    assertThat(vitals.problem()).isEmpty();
  }

  @Test
  void aConsumerThatHasStoppedPollingIsAStallWithItsLastFailure() {
    vitals.failed("It broke.");
    now += Duration.ofSeconds(61).toNanos();
    assertThat(vitals.problem().orElseThrow()).contains("has not polled", "It broke.");
  }

  @Test
  void aTopicWithANewIdIsReadAgainOnce() {
    pass(5, partition -> true, 0);
    vitals.look(Map.of(FIRST, new Cluster.Backlog(Uuid.randomUuid(), 0, 0)));
    assertThat(vitals.wasRecreated(FIRST)).isTrue();
    assertThat(vitals.wasRecreated(FIRST)).isFalse();
  }

  /** The first partition stands still with this lag, and the second keeps moving. */
  private void pass(int seconds, Predicate<TopicPartition> idleOn, long lag) {
    for (int second = 0; second < seconds; second += 5) {
      now += Duration.ofSeconds(5).toNanos();
      vitals.polled();
      vitals.idled(idleOn);
      vitals.look(
          Map.of(
              FIRST,
              new Cluster.Backlog(TOPIC, 7, lag),
              SECOND,
              new Cluster.Backlog(TOPIC, now, 9)));
    }
  }
}
