package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LaneTest {
  @Test
  void aLongJobStartsWhileAnothersParallelLoopHasAllOfItsThreads() throws InterruptedException {
    Lane lane = new Lane("test", Lane.LONG, 2);
    Semaphore release = new Semaphore(0);
    CountDownLatch looping = new CountDownLatch(1);
    CountDownLatch second = new CountDownLatch(1);
    lane.execute(
        () -> {
          int helpers = ForkJoinTask.getPool().getParallelism() - 1;
          Semaphore started = new Semaphore(0);
          for (int n = 0; n < helpers; n++) {
            ForkJoinTask.adapt(
                    () -> {
                      started.release();
                      release.acquireUninterruptibly();
                    })
                .fork();
            started.acquireUninterruptibly();
          }
          looping.countDown();
          release.acquireUninterruptibly();
        });
    try {
      assertThat(looping.await(30, TimeUnit.SECONDS)).isTrue();
      lane.execute(second::countDown);
      assertThat(second.await(20, TimeUnit.SECONDS)).isTrue();
    } finally {
      release.release(Short.MAX_VALUE);
      lane.interruptAll();
    }
  }
}
