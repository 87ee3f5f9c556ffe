package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import capa.planning.Cost;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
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
    List<String> whileRunning = new CopyOnWriteArrayList<>();
    start(
        () -> {
          whileRunning.add(attempts.get(LONG).metadata());
          return ANSWER;
        });
    attempts.put(LONG, new OffsetAndMetadata(0, "3,7,8,8"));
    offset = 7;
    send(LONG.topic(), "{}");
    assertThat(writes.take().code()).isEqualTo("answer");
    send(LONG.topic(), "{}");
    assertThat(writes.take().code()).isEqualTo("crashed");
    assertThat(writes.take().record().topic()).isEqualTo("capa.dead-letters");
    assertThat(whileRunning).containsExactly("3,7,8,8,7");
    assertThat(attempts.get(LONG).metadata()).isEqualTo("3");
  }
}
