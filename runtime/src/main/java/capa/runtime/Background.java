package capa.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jboss.logging.Logger;

/**
 * Runs long jobs, and the pieces that they spread over the cores, on threads that the system ranks
 * below all others. Without that, every hop of a short job would queue for a core behind them.
 */
final class Background {
  /** About a tenth of an ordinary thread's share, so that short work cannot starve them. */
  private static final int NICENESS = 10;

  private final ForkJoinPool pool;

  /** Has threads for so many jobs to use every core. */
  Background(String name, int jobs) {
    int threads = jobs * Runtime.getRuntime().availableProcessors();
    pool = new ForkJoinPool(threads, owner -> new Yielding(owner, name), null, false);
  }

  /** Returns when the job has ended. Its parallel streams stay in this pool. */
  void run(Runnable job) {
    CompletableFuture.runAsync(job, pool).join();
  }

  void interruptAll() {
    pool.shutdownNow();
  }

  private static final class Yielding extends ForkJoinWorkerThread {
    Yielding(ForkJoinPool pool, String name) {
      super(pool);
      setName("capa-" + name);
      setPriority(MIN_PRIORITY);
    }

    /** On Linux the JVM ignores priorities, but each thread has a niceness of its own. */
    @Override
    protected void onStart() {
      try {
        String thread = Path.of("/proc/thread-self").toRealPath().getFileName().toString();
        new ProcessBuilder("renice", "-n", Integer.toString(NICENESS), "-p", thread)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
      } catch (IOException e) {
        Logger.getLogger(Background.class).debugf("Long jobs keep their niceness: %s", e);
      }
    }
  }
}
