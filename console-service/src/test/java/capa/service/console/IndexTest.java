package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexTest {
  @Property(seed = "7", tries = 100)
  void replicasAgreeHoweverThePartitionsInterleave(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int capacity) {
    Random random = new Random(seed);
    List<RecordSummary> written =
        IntStream.range(0, 100)
            .mapToObj(n -> summary("id" + random.nextInt(40), n, random.nextInt(3), null))
            .toList();
    Index inTime = new Index(capacity);
    Index byPartition = new Index(capacity);
    written.forEach(inTime::add);
    written.stream()
        .sorted(Comparator.comparing(summary -> summary.position().partition()))
        .forEach(byPartition::add);

    List<RecordSummary> expected = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int n = written.size() - 1; n >= 0 && expected.size() < capacity; n--) {
      if (seen.add(written.get(n).id())) {
        expected.add(written.get(n));
      }
    }
    assertThat(everyPage(inTime)).isEqualTo(expected);
    assertThat(everyPage(byPartition)).isEqualTo(expected);
  }

  @Test
  void anOlderReportIsNotTheAnswerToANewRequest() throws InterruptedException {
    Index index = new Index(10);
    RecordSummary first = summary("a", 0, 0, "http-1");
    RecordSummary second = summary("a", 1, 0, "http-2");
    index.add(first);
    index.expect("a", "http-2");
    assertThat(index.await("a", null, Duration.ZERO)).isNull();
    index.add(second);
    assertThat(index.await("a", null, Duration.ZERO)).isEqualTo(second);
    assertThat(index.await("a", "http-1", Duration.ZERO)).isEqualTo(first);
    assertThat(index.await("b", "http-1", Duration.ZERO)).isNull();
  }

  @Test
  void whatTheBrokerDeletedIsForgotten() {
    Index index = new Index(10);
    index.add(summary("a", 0, 0, null));
    index.add(summary("b", 1, 0, null));
    index.forget(position -> position.offset() < 1);
    assertThat(everyPage(index)).extracting(RecordSummary::id).containsExactly("b");
    assertThat(index.size()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "[1]",
        "{\"id\":",
        "{\"id\":{}}",
        "\0\1",
        "{\"id\":\"a\",\"status\":\"ok\",\"crb\":{\"trace\""
      })
  void rubbishOnTheTopicIsPassedOver(String value) {
    assertThat(
            RecordSummary.of(
                new ConsumerRecord<>("capa.reports", 0, 0, null, value.getBytes(UTF_8))))
        .isNull();
  }

  private static RecordSummary summary(String id, int time, int partition, String request) {
    return new RecordSummary(id, new RecordPosition(time, partition, time), request, "ok", 1);
  }

  private static List<RecordSummary> everyPage(Index index) {
    List<RecordSummary> all = new ArrayList<>();
    List<RecordSummary> page = index.page(null, 7, any -> true);
    while (!page.isEmpty()) {
      all.addAll(page);
      page =
          index.page(
              RecordPosition.ofCursor(page.get(page.size() - 1).position().cursor()),
              7,
              any -> true);
    }
    return all;
  }
}
