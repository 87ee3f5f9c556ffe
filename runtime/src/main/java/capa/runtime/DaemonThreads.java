package capa.runtime;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.ThreadFactory;

/** Makes named threads that do not keep the process alive. */
public record DaemonThreads(String name) implements ThreadFactory {
  @Override
  public Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "capa-" + name);
    thread.setDaemon(true);
    return thread;
  }

  /**
   * A pool for many jobs, with a thread for each core. The jobs' parallel loops get only the
   * threads that have no job, since more threads than cores would wait for each other.
   */
  public ExecutorService newPool() {
    return new ForkJoinPool(
        Runtime.getRuntime().availableProcessors(),
        pool -> {
          ForkJoinWorkerThread thread =
              ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(pool);
          thread.setName("capa-" + name);
          return thread;
        },
        null,
        true);
  }
}
