package capa.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import org.jboss.logging.Logger;

/**
 * The threads of one channel. Their scheduling priority lets a loop's look take a core from short
 * jobs, and a short job from long ones.
 */
final class Lane {
  /**
   * Steps of niceness. Each step gives a thread about a fifth less time than the one before. A
   * batch keeps four short lanes busy, and their threads together must not outweigh a loop's.
   */
  static final int LOOP = 0;

  static final int SHORT = 10;
  static final int LONG = 19;

  private final ExecutorService threads;

  /**
   * A long lane's pools, in which parallel loops keep their low priority. Each thread has its own,
   * since in a shared one a job could not start while another's loop had all the workers.
   */
  private final Map<Thread, ForkJoinPool> pools = new ConcurrentHashMap<>();

  private final String name;
  private final boolean isLong;

  Lane(String name, int niceness, int jobs) {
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
    this.name = name;
    isLong = niceness == LONG;
  }

  void execute(Runnable job) {
    try {
      threads.execute(isLong ? () -> runInPool(job) : job);
    } catch (RejectedExecutionException e) {
      Logger.getLogger(Lane.class).debug("Stopping: a record is left for redelivery");
    }
  }

  void interruptAll() {
    threads.shutdownNow();
    pools.values().forEach(ForkJoinPool::shutdownNow);
  }

  private void runInPool(Runnable job) {
    ForkJoinPool pool = pools.computeIfAbsent(Thread.currentThread(), thread -> newPool());
    CompletableFuture.runAsync(job, pool).join();
  }

  private ForkJoinPool newPool() {
    return new ForkJoinPool(
        Runtime.getRuntime().availableProcessors(),
        pool ->
            new ForkJoinWorkerThread(pool) {
              @Override
              protected void onStart() {
                setName("capa-" + name);
                lowerPriority(LONG);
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
