package capa.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkTest {
  private static int leaves(int depth) {
    return depth == 0
        ? 1
        : Work.map(3, true, i -> leaves(depth - 1)).stream().mapToInt(n -> n).sum();
  }

  @Test
  void nestedLoopsOfSeveralCallersRunEachPieceOnce() {
    List<Integer> counts = IntStream.range(0, 200).parallel().mapToObj(i -> leaves(5)).toList();
    assertThat(counts).containsOnly(243);
  }

  @Test
  void aLoopEndsInOrderWhileThePoolIsBlocked() {
    Semaphore gate = new Semaphore(0);
    int threads = ForkJoinPool.getCommonPoolParallelism();
    for (int i = 0; i < threads; i++) {
      ForkJoinPool.commonPool().execute(gate::acquireUninterruptibly);
    }
    try {
      assertThat(Work.map(4, true, i -> i * leaves(2))).containsExactly(0, 9, 18, 27);
    } finally {
      gate.release(threads);
    }
  }

  @Test
  void aNestedFailureReachesTheCaller() {
    assertThatThrownBy(() -> Work.map(8, true, i -> Work.map(8, true, j -> 1 / (i * j - 42))))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aLoopIsSharedByTheThreadsOfItsCallersPool() {
    ForkJoinPool pool = new ForkJoinPool(2);
    Phaser bothBegun = new Phaser(2);
    IntFunction<ForkJoinPool> piece =
        i -> {
          bothBegun.arriveAndAwaitAdvance();
          return ForkJoinTask.getPool();
        };
    try {
      assertThat(CompletableFuture.supplyAsync(() -> Work.map(2, true, piece), pool).join())
          .containsExactly(pool, pool);
    } finally {
      pool.shutdownNow();
    }
  }
}
