package capa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import capa.bound.Bound;
import capa.estimation.Estimate;
import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.QuadratureOptions;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.ElementPattern;
import capa.scene.Interval;
import capa.scene.PatternKind;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.User;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Element patterns in the bound, the design, the simulation and the estimator. */
class ElementPatternsTest {
  private static final String PANELS =
      """
      "tx": {"grid": {"count": [8, 8]}, "origin": [-0.1, 0, 0], "pattern": "dipole", "gain": 2, "up": [1, 1, 0]},
      "rx": {"grid": {"count": [12, 12]}, "origin": [0.1, 0, 0], "pattern": {"cosine": 3}, "gain": 6, "facing": [-0.3, 0, 1]}""";
  private static final String RECTANGLES =
      """
      "tx": {"x": [-0.1, 0], "y": [-0.05, 0.05], "pattern": {"cosine": 8}, "gain": 9},
      "rx": {"x": [0, 0.15], "y": [-0.07, 0.07], "pattern": "dipole"}""";
  private static final String RING =
      """
      "link": "one-way", "rx": {"circle": {"count": 96, "radius": 0.08}, "pattern": {"cosine": 1}}""";
  private static final String STILL =
      """
      "targets": [{"position": [-0.15, 0.02, 0.4], "rcs": 1, "power": 0.1},
                  {"position": [0.12, 0.1, 0.5], "rcs": 0.3, "power": 0.3, "phase": 70}]""";
  private static final String MOVING =
      """
      "samples": 16, "timing": {"interval": 1e-4},
      "targets": [{"position": [-0.1, 0.05, 0.4], "rcs": 0.5, "velocity": [9, -4, 3]}]""";

  private static Scene scene(String arrays, String targets) throws IOException {
    String json = "{\"frequency\": 28e9, \"power\": 0.1, \"noise\": 1e-11, %s, %s}";
    return new GeneralCase(
            new ObjectMapper().readTree("{\"scenario\": " + json.formatted(arrays, targets) + "}"))
        .scene();
  }

  @Test
  void givenCurrentsGiveTheModelsBound() throws IOException {
    GeneralCase reference =
        GeneralCase.read("moving-cases.json").stream()
            .filter(one -> one.toString().equals("patterns"))
            .findFirst()
            .orElseThrow();
    Bound bound = Scenes.bound(reference.scene(), MovingCasesTest.given(reference));
    for (int i = 0; i < 6; i++) {
      double expected = reference.number("/fixed/diagonal/" + i);
      assertThat(bound.matrix()[i][i]).isCloseTo(expected, within(1e-6 * expected));
    }
  }

  static Stream<ElementPattern> patterns() {
    return Stream.of(
        new ElementPattern(PatternKind.DIPOLE, 0, 1.76),
        new ElementPattern(PatternKind.COSINE, 0.5, 0),
        new ElementPattern(PatternKind.COSINE, 100, 20));
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void derivativesAreThoseOfFiniteDifferences(ElementPattern pattern) throws IOException {
    Scene scene = scene(PANELS, STILL);
    ArrayGeometry array = ArrayGeometry.of(scene, scene.rx().withPattern(pattern));
    Point point = new Point(0.07, 0.02, 0.1);
    // At so low a wavenumber the pattern's gradient is as large as that of the phase.
    double wavenumber = 5;
    ComplexMatrix exact =
        array.frame(point).toCartesian(wavenumber).times(rows(array, point, wavenumber));
    for (Axis axis : Axis.values()) {
      Point step = axis.unit().times(1e-7);
      ComplexMatrix difference =
          rows(array, point.plus(step), wavenumber)
              .plus(-1, rows(array, point.minus(step), wavenumber))
              .block(0, 1, 0, exact.columns())
              .times(1 / 2e-7);
      ComplexMatrix row = exact.block(1 + axis.ordinal(), 1, 0, exact.columns());
      assertThat(difference.plus(-1, row).normSquared()).isLessThan(1e-14 * row.normSquared());
    }
  }

  private static ComplexMatrix rows(ArrayGeometry array, Point point, double wavenumber) {
    return Rows.of(List.of(array.source(point, wavenumber, BasisKind.DERIVATIVE)))
        .sample(array.elements());
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void theChosenNodesIntegrateAPatternCloseToARectangle(ElementPattern pattern) throws IOException {
    Aperture panel = Aperture.of(-0.3, 0.3, -0.2, 0.2).withPattern(pattern);
    Scene scene =
        scene(
            "\"link\": \"one-way\", \"rx\": {\"x\": [0, 1], \"y\": [0, 1]}",
            "\"targets\": [{\"position\": [0.05, 0.23, 0.08]}]");
    Scenario scenario = Scenes.scenario(scene.withApertures(null, panel));
    double fine =
        Capa.run(scenario.withQuadrature(new QuadratureOptions(1e-10, new GridSize(600, 600))))
            .bound()
            .trace();
    assertThat(Capa.run(scenario).bound().trace()).isCloseTo(fine, within(1e-8 * fine));
  }

  /** A scene whose transmitter is a short line at the origin, with the pattern cos² and 10 dBi. */
  private static Scene sentBy(int elements) throws IOException {
    Scene scene = scene(PANELS, STILL);
    return scene.withApertures(
        Aperture.of(new Shape.Line(elements, 0.005))
            .withPattern(new ElementPattern(PatternKind.COSINE, 2, 10)),
        scene.rx());
  }

  @Test
  void oneElementsBeamPatternIsItsOwnPattern() throws IOException {
    Plane plane = new Plane(Axis.X, new Interval(-2, 2), 5, Axis.Z, new Interval(-1, 2), 3, 0);
    double[][] values =
        Capa.run(
                Scenes.scenario(sentBy(1)).withDesign(DesignOptions.DEFAULT.withBeamPattern(plane)))
            .beamPattern()
            .values();
    for (int i = 0; i < 15; i++) {
      double cosine = Math.max(0, plane.point(i / 5, i % 5).unit().z());
      assertThat(values[i / 5][i % 5]).isCloseTo(Math.pow(cosine, 4), within(1e-9));
    }
  }

  @Test
  void aUserCanGetWhatFriisEquationGivesWithThePattern() throws IOException {
    Scene scene = sentBy(8);
    Point at = new Point(50 * Math.sqrt(3), 0, 50);
    double gain = 8 * 10 * Math.pow(0.5, 4);
    double most =
        10
            * Math.log10(
                scene.power()
                    * gain
                    * Math.pow(scene.wavelength() / (4 * Math.PI * 100), 2)
                    / 1e-13);
    Scene served = scene.withUsers(List.of(new User(at, 1e-13, most - 0.05)));
    assertThat(Scenes.bound(served, DesignOptions.DEFAULT).trace()).isPositive();
    Scene unserved = scene.withUsers(List.of(new User(at, 1e-13, most + 0.05)));
    assertThatThrownBy(() -> Scenes.bound(unserved, DesignOptions.DEFAULT))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("users[0]");
  }

  static Stream<Arguments> searches() {
    return Stream.of(Scenes.NO_SPECTRA.withSpectrumPoints(21), Scenes.BLIND)
        .flatMap(
            search ->
                Stream.of(
                    Arguments.of(PANELS, STILL, search, DesignOptions.Method.ORTHOGONAL),
                    Arguments.of(PANELS, STILL, search, DesignOptions.DEFAULT.method()),
                    Arguments.of(RECTANGLES, STILL, search, DesignOptions.DEFAULT.method()),
                    Arguments.of(RING, STILL, search, DesignOptions.DEFAULT.method()),
                    Arguments.of(
                        PANELS.replace("[8, 8]", "[2, 2]"),
                        MOVING,
                        search,
                        DesignOptions.Method.ORTHOGONAL),
                    Arguments.of(RECTANGLES, MOVING, search, DesignOptions.DEFAULT.method())));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("searches")
  void simulatedTargetsAreFoundWithTheirStrengths(
      String arrays, String targets, EstimationOptions search, DesignOptions.Method method)
      throws IOException {
    Scene scene = scene(arrays, targets);
    Outcome outcome =
        Capa.run(
            Scenes.scenario(scene)
                .withEstimation(search)
                .withDesign(DesignOptions.DEFAULT.withMethod(method)));
    List<Estimate> found =
        outcome.estimation().targets().stream()
            .sorted(Comparator.comparingDouble(one -> one.position().x()))
            .toList();
    assertThat(found).hasSameSizeAs(scene.targets());
    for (int n = 0; n < found.size(); n++) {
      Estimate one = found.get(n);
      double bound = outcome.bound().covariance(n).trace();
      assertThat(one.position().distanceTo(scene.positions().get(n)))
          .isLessThan(4 * Math.sqrt(bound));
      assertThat(one.covariance().trace()).isCloseTo(bound, within(0.2 * bound));
      double strength = scene.targets().get(n).strength();
      assertThat(scene.isOneWay() ? one.power() : one.rcs())
          .isCloseTo(strength, within(0.1 * strength));
    }
  }
}
