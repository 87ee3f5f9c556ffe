package capa.design;

import capa.kernel.InnerProducts;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Physics;
import capa.planning.Planner;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.User;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds which of the users' SINR demands are infeasible, and how high they could be. */
public final class Demands {
  private static final int BISECTIONS = 40;

  /** The step, in dB, by which demands are lowered until they can be met. */
  private static final double STEP_DECIBELS = 10;

  /**
   * A user is named in the error if it needs at least this share of the highest power that any user
   * needs.
   */
  private static final double BLAMED_SHARE = 0.1;

  private Demands() {}

  /** The highest SINR, in dB, that all of a scenario's users can have at once. */
  public static double maxCommonSinr(Scenario scenario) {
    Planner.plan(scenario);
    Scene scene = scenario.scene();
    Physics physics = Physics.of(scene);
    List<Point> positions = scene.users().stream().map(User::position).toList();
    ComplexMatrix gram =
        InnerProducts.gram(
            physics
                .tx()
                .nodesFor(
                    positions,
                    physics.highestWavenumber(),
                    scenario.quadrature().tolerance(),
                    "users"),
            physics.transmitSources(0, positions, BasisKind.MATCHED));
    double[] ones = new double[positions.size()];
    Arrays.fill(ones, 1);
    return margin(
        new Downlink(
            Downlink.normalisedByNoise(
                Whitening.factor(gram, Whitening.INDEPENDENT), scene.users(), scene.power()),
            ones));
  }

  /**
   * The most dB by which every demand can be raised, found by bisection. It is negative if they
   * must be lowered.
   */
  private static double margin(Downlink downlink) {
    double[] alone = downlink.channels().columnEnergies();
    double high =
        10
            * StrictMath.log10(
                IntStream.range(0, alone.length)
                    .mapToDouble(u -> alone[u] / downlink.demands()[u])
                    .min()
                    .orElseThrow());
    double low = high - STEP_DECIBELS;
    for (int i = 0; i < BISECTIONS && raised(downlink, low).uplinkPowers().isEmpty(); i++) {
      low -= STEP_DECIBELS;
    }
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (raised(downlink, middle).uplinkPowers().isPresent()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Downlink raised(Downlink downlink, double decibels) {
    return new Downlink(
        downlink.channels(),
        Arrays.stream(downlink.demands())
            .map(demand -> demand * StrictMath.pow(10, decibels / 10))
            .toArray());
  }

  static RejectedException unmet(Downlink downlink) {
    double[] alone = downlink.channels().columnEnergies();
    double margin = margin(downlink);
    Downlink most = raised(downlink, margin);
    double[] powers = most.uplinkPowers().orElseGet(most::demands);
    double highest = Arrays.stream(powers).max().orElseThrow();
    boolean anyAlone =
        IntStream.range(0, alone.length).anyMatch(u -> downlink.demands()[u] > alone[u]);
    List<Notice> errors = new ArrayList<>();
    for (int u = 0; u < alone.length; u++) {
      if (anyAlone ? downlink.demands()[u] > alone[u] : powers[u] >= BLAMED_SHARE * highest) {
        String together =
            String.format(
                Locale.ROOT,
                "%s if every user's demand is lowered by %.2f dB",
                describe(most.demands()[u]),
                Math.ceil(-100 * margin) / 100);
        errors.add(
            Notice.of(
                "demand-not-met",
                "users[" + u + "].sinr",
                "asks for %s, but the power gives it at most %s%s; ask for less, raise the power, or move the users apart",
                describe(downlink.demands()[u]),
                describe(alone[u]),
                alone.length == 1 ? "" : " alone, and " + together));
      }
    }
    return new RejectedException(errors);
  }

  private static String describe(double ratio) {
    Service service = Service.of(ratio);
    // Rounding down makes sure that the value which is offered is feasible.
    return String.format(
        Locale.ROOT,
        "%.2f dB (%.3f bit/s/Hz)",
        Math.floor(100 * service.sinr() + 1e-6) / 100,
        Math.floor(1000 * service.rate() + 1e-6) / 1000);
  }
}
