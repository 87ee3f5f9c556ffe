package capa.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The pieces of one parallel loop, which threads take one at a time. The caller takes pieces too
 * and waits only for those that have begun, so a pool that is busy or has no threads cannot hold it
 * up. While it waits, it takes pieces of the loops that are nested in its own.
 */
final class Pieces<T> {
  private static final ThreadLocal<@Nullable Pieces<?>> CURRENT = new ThreadLocal<>();

  /** The loops that may have pieces left, with the outer ones first. */
  private static final Queue<Pieces<?>> OPEN = new ConcurrentLinkedQueue<>();

  /** How many tasks each pool has been given and has not ended. */
  private static final Map<ForkJoinPool, AtomicInteger> WORKERS =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Waking a parked thread takes about this long, so a shorter wait is spent spinning. */
  private static final long SPIN_NANOS = 50_000;

  private final @Nullable Pieces<?> outer = CURRENT.get();
  private final Thread caller = Thread.currentThread();
  private final Thread owner = owner();

  /** A loop stays in its caller's pool, whose threads may have a priority of their own. */
  private final ForkJoinPool pool =
      ForkJoinTask.inForkJoinPool() ? ForkJoinTask.getPool() : ForkJoinPool.commonPool();

  private final IntFunction<T> piece;
  private final List<T> results;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger unfinished;
  private volatile boolean waiting;
  private volatile @Nullable Throwable failure;

  Pieces(int count, IntFunction<T> piece) {
    this.piece = piece;
    results = new ArrayList<>(Collections.nCopies(count, null));
    unfinished = new AtomicInteger(count);
  }

  /** The thread that started the job for which this thread works. */
  static Thread owner() {
    Pieces<?> current = CURRENT.get();
    return current == null ? Thread.currentThread() : current.owner;
  }

  /** Runs all pieces, or throws what one of them threw once the others have ended. */
  List<T> run() {
    OPEN.add(this);
    for (Pieces<?> loop = outer; loop != null; loop = loop.outer) {
      loop.wake();
    }
    // A task may wait long in a busy pool, so it must not hold on to this loop's results.
    ForkJoinPool threads = pool;
    AtomicInteger workers = WORKERS.computeIfAbsent(threads, key -> new AtomicInteger());
    for (int i = 1; i < results.size() && enlist(threads, workers); i++) {
      threads.execute(() -> work(threads, workers));
    }
    take();
    OPEN.remove(this);
    await();
    Throwable thrown = failure;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw thrown instanceof RuntimeException known ? known : new IllegalStateException(thrown);
    }
    return results;
  }

  /** Counts one more task, if the pool has a thread for it besides any that began the job. */
  private static boolean enlist(ForkJoinPool pool, AtomicInteger workers) {
    int most = pool.getParallelism() - (pool.equals(ForkJoinPool.commonPool()) ? 0 : 1);
    return workers.getAndUpdate(count -> Math.min(most, count + 1)) < most;
  }

  private static void work(ForkJoinPool pool, AtomicInteger workers) {
    Predicate<Pieces<?>> own = loop -> loop.pool.equals(pool);
    do {
      try {
        for (Pieces<?> loop = open(own); loop != null; loop = open(own)) {
          loop.take();
        }
      } finally {
        workers.decrementAndGet();
      }
      // A loop that opened just now counted on this task.
    } while (open(own) != null && enlist(pool, workers));
  }

  /** The first of some loops that has pieces left. */
  private static @Nullable Pieces<?> open(Predicate<Pieces<?>> wanted) {
    for (Pieces<?> loop : OPEN) {
      if (loop.next.get() < loop.results.size() && wanted.test(loop)) {
        return loop;
      }
    }
    return null;
  }

  private boolean encloses(Pieces<?> loop) {
    return loop.outer != null && (loop.outer.equals(this) || encloses(loop.outer));
  }

  private void take() {
    Pieces<?> previous = CURRENT.get();
    CURRENT.set(this);
    for (int i = next.getAndIncrement(); i < results.size(); i = next.getAndIncrement()) {
      try {
        // After a failure, no further piece is started.
        if (failure == null) {
          results.set(i, piece.apply(i));
        }
      } catch (Throwable thrown) {
        failure = failure == null ? thrown : failure;
      }
      if (unfinished.decrementAndGet() == 0) {
        wake();
      }
    }
    CURRENT.set(previous);
  }

  private void await() {
    waiting = true;
    long idleSince = System.nanoTime();
    while (unfinished.get() > 0) {
      Pieces<?> nested = open(this::encloses);
      if (nested != null) {
        nested.take();
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park(this);
      }
    }
    waiting = false;
  }

  private void wake() {
    if (waiting) {
      LockSupport.unpark(caller);
    }
  }
}
