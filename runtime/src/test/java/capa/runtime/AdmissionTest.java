package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import capa.planning.Cost;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class AdmissionTest extends WorkerFixture {
  @Test
  void aJobThatCanNeverFitIsRefusedWithoutBeingRun() throws Exception {
    lanes = true;
    serve(payload -> Job.of("a", () -> ANSWER).costing(() -> new Cost(100, 1e15), false));
    send("{}");
    Write write = writes.take();
    assertThat(write.code()).isEqualTo("out-of-memory");
    assertThat(write.report().errors().get(0).message()).contains("needs about");
  }

  @Test
  void aShortJobThatFindsNoRoomIsMovedAndWaitsThere() throws Exception {
    lanes = true;
    serve(
        payload ->
            Job.of("a", () -> ANSWER).costing(() -> new Cost(0, 0.6 * SharedHeap.CAPACITY), false));
    SharedHeap.tryRun(
            SharedHeap.CAPACITY / 2,
            () -> {
              send("{}");
              assertThat(poll(10_000).record().topic()).isEqualTo("capa.observations-long");
              send("capa.observations-long", "{}");
              assertThat(poll(300)).isNull();
              return true;
            })
        .orElseThrow();
    assertThat(writes.take().code()).isEqualTo("answer");
  }

  @Test
  void aJobWhoseProcessDiedTwiceIsSetAside() throws Exception {
    TopicPartition partition = new TopicPartition("capa.observations-long", 0);
    List<String> whileRunning = new CopyOnWriteArrayList<>();
    start(
        () -> {
          whileRunning.add(attempts.get(partition));
          return ANSWER;
        });
    attempts.put(partition, "3=1,7=1");
    send(partition.topic(), "{}");
    assertThat(writes.take().code()).isEqualTo("answer");
    // The lane has one thread, so the first job has ended when the next begins.
    worker
        .accept(new ConsumerRecord<>(partition.topic(), 0, 8, null, null), () -> false, () -> {})
        .get();
    assertThat(whileRunning).containsExactly("3=1,7=2");
    assertThat(attempts).containsEntry(partition, "3=1");

    attempts.put(partition, "7=2");
    send(partition.topic(), "{}");
    assertThat(writes.take().code()).isEqualTo("crashed");
    assertThat(writes.take().record().topic()).isEqualTo("capa.dead-letters");
    assertThat(whileRunning).hasSize(1);
  }
}
