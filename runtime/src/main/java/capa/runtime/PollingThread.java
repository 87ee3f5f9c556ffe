package capa.runtime;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A consumer's thread, which starts its work again after any failure, until it is done or stopped.
 */
public final class PollingThread {
  private static final Duration RETRY_DELAY = Duration.ofSeconds(1);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(3);

  private final Thread thread;
  private volatile boolean running = true;

  /**
   * Starts the thread.
   *
   * @param work makes its own clients, and goes on while its argument says so
   */
  public PollingThread(String name, Consumer<BooleanSupplier> work, Consumer<Throwable> onFailure) {
    thread = new DaemonThreads(name).newThread(() -> repeat(work, onFailure));
    thread.start();
  }

  public void stop() {
    running = false;
    LockSupport.unpark(thread);
  }

  public void awaitEnd() {
    try {
      thread.join(STOP_TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(Consumer<BooleanSupplier> work, Consumer<Throwable> onFailure) {
    while (running) {
      try {
        work.accept(() -> running);
        return;
      } catch (RuntimeException | Error e) {
        if (running) {
          onFailure.accept(e);
          LockSupport.parkNanos(RETRY_DELAY.toNanos());
        }
      }
    }
  }
}
