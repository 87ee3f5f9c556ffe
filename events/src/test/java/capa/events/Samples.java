package capa.events;

import capa.Outcome;
import capa.bound.Bound;
import capa.bound.Spread;
import capa.design.Design;
import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.estimation.Spectrum;
import capa.integration.Integrals;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Plan;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.QuadratureOptions;
import capa.scenario.Region;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Scenarios and events for tests, with every optional part filled. */
final class Samples {
  static final String JSON =
      "{\"id\": \"a\", \"frequency\": 28e9, \"tx\": {\"x\": [-1, 0], \"y\": [-0.5, 0.5]}, \"rx\": {\"x\": [0, 1], \"y\": [-0.5, 0.5]},"
          + " \"power\": 0.1, \"noise\": 5.6e-3, \"targets\": [{\"position\": [-5, 0, 5], \"reflection\": [10, 10]}]}";

  private Samples() {}

  static Submission read(String text) {
    return ScenarioReader.read(text.getBytes(StandardCharsets.UTF_8));
  }

  static String with(String fields) {
    return JSON.substring(0, JSON.length() - 1) + ", " + fields.replace('\'', '"') + "}";
  }

  static byte[] resource(String name) throws IOException {
    try (InputStream in = Samples.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  static Scenario scenario(double number) {
    Point point = new Point(number, 0, 5);
    Interval span = new Interval(-1, number);
    Scene scene =
        read(JSON)
            .orThrow()
            .scene()
            .withArray(ArrayKind.DISCRETE)
            .withTargets(
                List.of(
                    new Target(
                        point,
                        new Complex(number, -1),
                        new Point(1, 2, 3),
                        new Covariance(1, number, 0, 2, 0, 3))));
    List<Complex> weights = List.of(new Complex(1, number), new Complex(0, 1));
    return new Scenario(
        "full",
        Long.MIN_VALUE,
        scene,
        new QuadratureOptions(1e-9, new GridSize(3, 4)),
        new DesignOptions(
            DesignOptions.Method.FIXED,
            DesignOptions.Direction.POLAK_RIBIERE,
            DesignOptions.Finish.NONE,
            2,
            BasisKind.MATCHED,
            weights,
            3,
            9,
            new WarmStart(List.of(new Anchor(0, point, BasisKind.DERIVATIVE)), weights),
            new Plane(Axis.Z, span, 2, Axis.X, span, 3, 0.5)),
        new EstimationOptions(
            EstimationOptions.Search.BLIND,
            0.2,
            2,
            new Region(span, span, span),
            0.01,
            60,
            new GridSize(5, 6),
            11,
            new Plane(Axis.X, span, 2, Axis.Y, span, 1, 4)));
  }

  static ComplexMatrix matrix(double number) {
    return new ComplexMatrix(2, 1, new double[] {1, number}, new double[] {-0.0, Double.MIN_VALUE});
  }

  static Plan plan() {
    return new Plan(
        new GridSize(3, 4),
        new GridSize(5, 6),
        List.of(new Notice("far-field", "targets[0].position", "is far")));
  }

  static IntegralsEvent integrals(double number) {
    ComplexMatrix matrix = matrix(number);
    return new IntegralsEvent(
        scenario(number),
        plan(),
        new Integrals(List.of(), matrix, matrix, matrix, "scalar"),
        Timings.NONE);
  }

  static DesignEvent design(double number) {
    Design design =
        new Design(
            DesignOptions.Method.SMGD,
            BasisKind.PHASE,
            List.of(new Anchor(0, new Point(0, 0, 5), BasisKind.PHASE)),
            matrix(number),
            1,
            List.of(2.0, number),
            StopReason.SMALL_GRADIENT,
            1,
            0.5,
            0.25,
            List.of());
    return new DesignEvent(scenario(number), plan(), "scalar", design, new Timings(1, 2, 3, 0));
  }

  static Report report() {
    PlaneMap map = new PlaneMap(scenario(1).estimation().map(), new double[][] {{0.5, 1}});
    Estimate estimate =
        new Estimate(
            new Point(1, 2, 3),
            new Complex(1, 2),
            Covariance.ofDeviations(1, 2, 3),
            20,
            new Point(0, 0, 1));
    Estimation estimation =
        new Estimation(
            EstimationOptions.Search.LOCAL,
            List.of(estimate),
            true,
            1.5,
            List.of(new Spectrum(0, Axis.X, new Interval(0, 2), new double[] {0, 1, 0})),
            map,
            List.of(new Notice("residual", "echo", "is high")));
    Bound bound = new Bound(Covariance.ofDeviations(1, 2, 2).toMatrix());
    return Report.of(
        design(1),
        new Outcome(bound, new Spread(8, 1, 2, 3, 4, Double.POSITIVE_INFINITY), map, estimation),
        4);
  }
}
