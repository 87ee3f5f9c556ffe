package capa.runtime;

import capa.events.Event;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Runs jobs side by side, and blames one for exhausting the heap only if it does so alone. */
public final class SharedHeap {
  private static final ReadWriteLock USERS = new ReentrantReadWriteLock(true);

  private SharedHeap() {}

  /** The job's result, from a second run with no other job beside it if memory ran out. */
  public static Event run(Job job) throws InterruptedException {
    return run(job::run, false, Job::ranOutOfMemory);
  }

  /** Work that is {@code small} does not wait for a job that has the heap alone. */
  static <T> T run(Supplier<T> work, boolean small, Predicate<T> ranOut)
      throws InterruptedException {
    T result = small ? work.get() : holding(USERS.readLock(), work);
    return ranOut.test(result) ? holding(USERS.writeLock(), work) : result;
  }

  private static <T> T holding(Lock lock, Supplier<T> work) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
