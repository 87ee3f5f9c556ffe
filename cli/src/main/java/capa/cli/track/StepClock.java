package capa.cli.track;

import static java.util.Objects.requireNonNull;

import capa.cli.output.Display;
import capa.events.Report;
import capa.events.Timings;
import capa.events.tracking.Looks;
import capa.events.tracking.TrackEvent;
import capa.runtime.Job;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Look;
import capa.testbed.SimulatedRun;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times each step from one aimed look's estimates to the next's, which is once round the loop. The
 * simulated world's own computing is left out, since hardware has none.
 */
final class StepClock implements SimulatedRun.Listener {
  /** The parts of a step. The last three are measured here, and the rest by the services. */
  private static final List<String> PARTS =
      List.of(
          "geometry",
          "integration",
          "optimization",
          "estimation",
          "Kafka, codecs, tracker",
          "whole step",
          "(simulated world)");

  private static final int COMPUTING = 4;
  private static final int TRANSPORT = 4;
  private static final int WHOLE = 5;
  private static final int WORLD = 6;
  private static final int HEAP_READINGS = 10;
  private static final double MILLIS = 1000;

  private final int warmUpSteps;
  private final boolean measuresHeap;

  // Everything is allocated at the start, so that the clock itself does not make the heap grow.
  private final double[][] seconds;
  private final boolean[] searched;
  private final List<String> heap = new ArrayList<>();
  private volatile int step;
  private double lastTime = Double.NEGATIVE_INFINITY;
  private long began = System.nanoTime();
  private long lastReport;
  private long lastNumber;
  private boolean searching;

  /** The first {@code unmeasured} of the steps let the JIT compiler finish. */
  StepClock(int steps, int warmUpSteps, boolean measuresHeap) {
    this.warmUpSteps = warmUpSteps;
    this.measuresHeap = measuresHeap;
    seconds = new double[steps + 1][PARTS.size()];
    searched = new boolean[steps + 1];
  }

  int steps() {
    return step;
  }

  @Override
  public void step(TrackEvent event) {
    // Reports mark the steps instead, since only they arrive in order with their designs.
  }

  @Override
  public boolean overlaps() {
    return true;
  }

  @Override
  public void simulated() {
    seconds[step][WORLD] += Job.secondsSince(lastReport);
  }

  @Override
  public void report(Report report) {
    lastReport = System.nanoTime();
    Look look = Looks.of(report).orElseThrow();
    // A step counts as having a search if one is under way during it, whether or not the step waits
    // for it.
    searched[step] |= searching;
    if (requireNonNull(report.scenario()).estimation().search() == Search.BLIND) {
      searching = report.estimation() == null;
      searched[step] = true;
    }
    if (look.number() < lastNumber) {
      return;
    }
    lastNumber = look.number();
    double[] parts = seconds[step];
    Timings timings = report.timings();
    double[] computed = {
      timings.geometry(), timings.integration(), timings.optimization(), timings.estimation()
    };
    Arrays.setAll(parts, i -> parts[i] + (i < COMPUTING ? computed[i] : 0));
    double time = look.time();
    if (report.estimation() != null && time > lastTime) {
      lastTime = time;
      parts[WHOLE] = Job.secondsSince(began) - parts[WORLD];
      parts[TRANSPORT] = parts[WHOLE] - Arrays.stream(parts, 0, COMPUTING).sum();
      step = step + 1;
      if (measuresHeap && measuresHeapAt(step)) {
        System.gc();
        heap.add(
            Long.toString(
                (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20));
      }
      began = System.nanoTime();
    }
  }

  void print(PrintWriter out) {
    List<double[]> plain = measured(false);
    List<double[]> shared = measured(true);
    List<double[]> all = Stream.concat(plain.stream(), shared.stream()).toList();
    out.println("Milliseconds, as median and 99th percentile:");
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "",
                    "all " + all.size() + " steps",
                    plain.size() + " aimed only",
                    shared.size() + " with a search")));
    for (int part = 0; part < PARTS.size(); part++) {
      rows.add(
          List.of(
              PARTS.get(part),
              quantiles(all, part),
              quantiles(plain, part),
              quantiles(shared, part)));
    }
    out.print(Display.columns(rows));
    out.printf(
        Locale.ROOT,
        "Mean of a whole step: %.1f ms%n",
        MILLIS * all.stream().mapToDouble(parts -> parts[WHOLE]).average().orElse(Double.NaN));
    if (measuresHeap) {
      out.println(
          "Live heap of broker, services and world after each tenth, in MiB: "
              + String.join(" ", heap));
    }
  }

  private boolean measuresHeapAt(int index) {
    return index > warmUpSteps
        && (index - warmUpSteps) % Math.max(1, (seconds.length - 1 - warmUpSteps) / HEAP_READINGS)
            == 0;
  }

  /** Leaves out the steps that a forced collection has interrupted. */
  private List<double[]> measured(boolean withSearch) {
    return IntStream.range(warmUpSteps, step)
        .filter(i -> searched[i] == withSearch && !(measuresHeap && measuresHeapAt(i)))
        .mapToObj(i -> seconds[i])
        .toList();
  }

  private static String quantiles(List<double[]> steps, int part) {
    double[] sorted = steps.stream().mapToDouble(parts -> MILLIS * parts[part]).sorted().toArray();
    return sorted.length == 0
        ? "-"
        : String.format(
            Locale.ROOT,
            "%5.1f %6.1f",
            sorted[sorted.length / 2],
            sorted[(int) Math.ceil(0.99 * sorted.length) - 1]);
  }
}
