package capa.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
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

  /** How many tasks the pool has been given and has not ended. */
  private static final AtomicInteger WORKERS = new AtomicInteger();

  /** Waking a parked thread takes about this long, so a shorter wait is spent spinning. */
  private static final long SPIN_NANOS = 50_000;

  private final @Nullable Pieces<?> outer = CURRENT.get();
  private final Thread caller = Thread.currentThread();
  private final Thread owner = owner();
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
    for (int i = 1; i < results.size() && enlist(); i++) {
      ForkJoinPool.commonPool().execute(Pieces::work);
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

  private static boolean enlist() {
    int most = ForkJoinPool.getCommonPoolParallelism();
    return WORKERS.getAndUpdate(count -> Math.min(most, count + 1)) < most;
  }

  private static void work() {
    do {
      try {
        for (Pieces<?> loop = openWithin(null); loop != null; loop = openWithin(null)) {
          loop.take();
        }
      } finally {
        WORKERS.decrementAndGet();
      }
      // A loop that opened just now counted on this task.
    } while (openWithin(null) != null && enlist());
  }

  /** A loop with pieces left that is nested in this one, or any if that is null. */
  private static @Nullable Pieces<?> openWithin(@Nullable Pieces<?> ancestor) {
    for (Pieces<?> loop : OPEN) {
      Pieces<?> above = loop.outer;
      while (above != null && !above.equals(ancestor)) {
        above = above.outer;
      }
      if ((ancestor == null || above != null) && loop.next.get() < loop.results.size()) {
        return loop;
      }
    }
    return null;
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
      Pieces<?> nested = openWithin(this);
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
