package capa.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.ThreadFactory;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one channel. Their scheduling priority lets a loop's look take a core from short
 * jobs, and a short job from long ones.
 */
final class Lane {
  /** Steps of niceness. Each step gives a thread about a fifth less time than the one before. */
  private static final int SHORT_NICENESS = 6;

  private static final int LONG_NICENESS = 16;

  private final ExecutorService threads;

  /** The pool of a long lane, in which its jobs' parallel streams keep their low priority. */
  private final @Nullable ForkJoinPool parallel;

  Lane(String name, Topic input, int jobs) {
    int niceness = input.isLoopLane() ? 0 : input.isLongLane() ? LONG_NICENESS : SHORT_NICENESS;
    ThreadFactory factory = new DaemonThreads(name);
    threads =
        Executors.newFixedThreadPool(
            jobs,
            task ->
                factory.newThread(
                    () -> {
                      lowerPriority(niceness);
                      task.run();
                    }));
    parallel = input.isLongLane() ? parallelPool(name, jobs) : null;
  }

  void execute(Runnable job) {
    ForkJoinPool pool = parallel;
    threads.execute(pool == null ? job : () -> CompletableFuture.runAsync(job, pool).join());
  }

  void interruptAll() {
    threads.shutdownNow();
    if (parallel != null) {
      parallel.shutdownNow();
    }
  }

  private static ForkJoinPool parallelPool(String name, int jobs) {
    return new ForkJoinPool(
        jobs * Runtime.getRuntime().availableProcessors(),
        pool ->
            new ForkJoinWorkerThread(pool) {
              @Override
              protected void onStart() {
                setName("capa-" + name);
                lowerPriority(LONG_NICENESS);
              }
            },
        null,
        false);
  }

  /** On Linux the JVM ignores thread priorities, but each thread has a niceness of its own. */
  private static void lowerPriority(int steps) {
    if (steps == 0) {
      return;
    }
    Thread.currentThread().setPriority(Thread.NORM_PRIORITY - steps / 4);
    try {
      // The process's own niceness is the 17th field after its name; see proc(5).
      String status = Files.readString(Path.of("/proc/self/stat"));
      int base = Integer.parseInt(status.substring(status.lastIndexOf(')') + 2).split(" ", -1)[16]);
      String thread = Path.of("/proc/thread-self").toRealPath().getFileName().toString();
      new ProcessBuilder("renice", Integer.toString(base + steps), "-p", thread)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      Logger.getLogger(Lane.class).debugf("Jobs keep their niceness: %s", e);
    }
  }
}
