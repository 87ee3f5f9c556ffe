package capa.runtime;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Makes named threads that do not keep the process alive. */
public record DaemonThreads(String name) implements ThreadFactory {
  /** A thread for timers that are nearly always cancelled, and are then forgotten at once. */
  @SuppressWarnings("FutureReturnValueIgnored")
  static ScheduledThreadPoolExecutor clock(String name) {
    ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(1, new DaemonThreads(name));
    clock.setRemoveOnCancelPolicy(true);
    // With a tick always due sooner, setting a timer does not wake the thread for each message.
    clock.scheduleWithFixedDelay(() -> {}, 10, 10, TimeUnit.SECONDS);
    return clock;
  }

  @Override
  public Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "capa-" + name);
    thread.setDaemon(true);
    return thread;
  }
}
