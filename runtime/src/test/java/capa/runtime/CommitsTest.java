package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class CommitsTest {
  private static final TopicPartition PARTITION = new TopicPartition("capa.designs", 0);

  @Property(seed = "1", tries = 100)
  void commitsUpToTheFirstUnansweredRecordInAnyOrderOfAnswers(@ForAll long seed) {
    Commits commits = new Commits();
    List<Runnable> answers =
        LongStream.range(0, 20).mapToObj(offset -> commits.take(PARTITION, offset)).toList();
    commits.reach(PARTITION, 21);
    List<Integer> open = new ArrayList<>(IntStream.range(0, 20).boxed().toList());
    Random random = new Random(seed);
    while (!open.isEmpty()) {
      assertThat(commits.due(true).get(PARTITION).offset()).isEqualTo((long) open.get(0));
      answers.get(open.remove(random.nextInt(open.size()))).run();
    }
    assertThat(commits.due(false).get(PARTITION).offset()).isEqualTo(21);
    assertThat(commits.due(false)).isEmpty();
  }

  @Test
  void aLateAnswerCommitsNothingForAPartitionThatWasLostAndRegained() {
    Commits commits = new Commits();
    Runnable late = commits.take(PARTITION, 5);
    commits.forget(List.of(PARTITION));
    commits.take(PARTITION, 5);
    late.run();
    assertThat(commits.due(true).get(PARTITION).offset()).isEqualTo(5);
  }
}
