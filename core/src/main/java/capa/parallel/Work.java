package capa.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Spreads independent pieces of a job over the cores, and stops them when the job's thread is
 * interrupted.
 */
public final class Work {
  private Work() {}

  /** The results of pieces 0 to count − 1, in that order however many threads computed them. */
  public static <T> List<T> map(int count, boolean worthThreads, IntFunction<T> piece) {
    if (count == 1 || !worthThreads) {
      List<T> results = new ArrayList<>(count);
      for (int i = 0; i < count; i++) {
        results.add(piece.apply(i));
      }
      return results;
    }
    return new Pieces<>(count, piece).run();
  }

  /** The results of two computations of different types. */
  public record Both<A, B>(A first, B second) {}

  /** Runs two computations of different types in parallel. */
  public static <A, B> Both<A, B> both(
      boolean worthThreads, Supplier<A> first, Supplier<B> second) {
    List<A> firsts = new ArrayList<>();
    List<B> seconds = new ArrayList<>();
    map(2, worthThreads, piece -> piece == 0 ? firsts.add(first.get()) : seconds.add(second.get()));
    return new Both<>(firsts.get(0), seconds.get(0));
  }

  /** Throws if the thread that started the job has been interrupted. */
  public static void checkCancelled() {
    if (Pieces.owner().isInterrupted()) {
      throw new CancellationException("the computation was interrupted");
    }
  }
}
