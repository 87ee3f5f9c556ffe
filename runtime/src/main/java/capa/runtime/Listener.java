package capa.runtime;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A consumer's thread, which starts its work again after any failure, until it is done or stopped.
 */
public final class Listener {
  private static final Duration REST = Duration.ofSeconds(1);
  private static final Duration FAREWELL = Duration.ofSeconds(3);

  private final Thread thread;
  private volatile boolean wanted = true;

  /**
   * Starts the thread.
   *
   * @param work makes its own clients, and goes on while its argument says so
   */
  public Listener(String name, Consumer<BooleanSupplier> work, Consumer<Throwable> onFailure) {
    thread = new DaemonThreads(name).newThread(() -> repeat(work, onFailure));
    thread.start();
  }

  public void stop() {
    wanted = false;
    LockSupport.unpark(thread);
  }

  public void awaitEnd() {
    try {
      thread.join(FAREWELL.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(Consumer<BooleanSupplier> work, Consumer<Throwable> onFailure) {
    while (wanted) {
      try {
        work.accept(() -> wanted);
        return;
      } catch (RuntimeException | Error e) {
        if (wanted) {
          onFailure.accept(e);
          LockSupport.parkNanos(REST.toNanos());
        }
      }
    }
  }
}
