package capa.service.console;

import capa.runtime.DaemonThreads;
import io.vertx.core.Handler;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs the console's own computing: a few jobs at a time, each only while its client waits. */
final class RequestJobs implements AutoCloseable {
  private static final int THREADS = 2;
  private static final int QUEUE = 16;
  private static final int LIMIT_SECONDS = 50;

  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(QUEUE),
          new DaemonThreads("export"));

  /** A route's work, which may block. */
  interface Task {
    void run(RoutingContext context) throws IOException, InterruptedException;
  }

  /** For work that waits rather than computes; it runs on the server's own workers. */
  static Handler<RoutingContext> waiting(Task task) {
    return context ->
        context
            .vertx()
            .executeBlocking(
                () -> {
                  task.run(context);
                  return null;
                },
                false)
            .onFailure(context::fail);
  }

  Handler<RoutingContext> computing(Task task) {
    return context -> {
      Future<?> job;
      try {
        job = pool.submit(() -> run(task, context));
      } catch (RejectedExecutionException e) {
        throw HttpProblem.busy("exports");
      }
      long timer =
          context
              .vertx()
              .setTimer(
                  LIMIT_SECONDS * 1000L,
                  late -> {
                    if (!context.response().headWritten() && job.cancel(true)) {
                      context.fail(
                          new HttpProblem(
                              422,
                              "too-large",
                              "",
                              "This takes more than "
                                  + LIMIT_SECONDS
                                  + " s; ask for fewer points, or use capa export."));
                    }
                  });
      context.addEndHandler(
          end -> {
            context.vertx().cancelTimer(timer);
            job.cancel(end.failed());
            pool.purge();
          });
    };
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private static void run(Task task, RoutingContext context) {
    try {
      task.run(context);
    } catch (CancellationException | InterruptedException e) {
      // Whoever cancelled it has answered, or the client has gone.
      Thread.currentThread().interrupt();
    } catch (OutOfMemoryError e) {
      context.fail(
          new HttpProblem(
              422,
              "too-large",
              "",
              "This needs more memory than the console has; use capa export."));
    } catch (IOException | RuntimeException e) {
      context.fail(e);
    }
  }
}
