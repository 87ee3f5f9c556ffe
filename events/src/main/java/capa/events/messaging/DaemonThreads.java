package capa.events.messaging;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;

/** Makes named threads that do not keep the process alive. */
public record DaemonThreads(String name) implements ThreadFactory {
  /** A thread for timers that are nearly always cancelled, and are then forgotten at once. */
  static ScheduledThreadPoolExecutor clock(String name) {
    ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(1, new DaemonThreads(name));
    clock.setRemoveOnCancelPolicy(true);
    return clock;
  }

  @Override
  public Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "capa-" + name);
    thread.setDaemon(true);
    return thread;
  }
}
