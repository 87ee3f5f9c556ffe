package capa.events;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.design.Design;
import capa.matrix.ComplexMatrix;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.User;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fields for users, phase shifters and a given current. */
class ConstraintFieldsTest {
  private static final String RADAR =
      """
      id: a
      frequency: 30 GHz
      tx: {line: {count: 12}}
      rx: {line: {count: 12}}
      power: 20 dBm
      noise: -120 dBm
      targets: [{position: [0.2, 0, 1], rcs: 1}]
      """;

  @Test
  void readsUsersByRateOrSinrAndWritesThemBack() {
    Scenario scenario =
        Samples.read(
                RADAR
                    + """
                    users:
                    - {position: [1, 0, 9], noise: -90 dBm, rate: 4}
                    - {position: {range: 5, azimuth: 20}, noise: 1e-11, sinr: 7 dB}
                    """)
            .orThrow();
    User first = scenario.scene().users().get(0);
    assertThat(first.noise()).isCloseTo(1e-12, within(1e-26));
    assertThat(first.sinr()).isCloseTo(10 * Math.log10(15), within(1e-12));
    assertThat(scenario.scene().users().get(1).sinr()).isEqualTo(7);
    assertThat(ScenarioReader.read(ScenarioWriter.write(scenario)).orThrow()).isEqualTo(scenario);
  }

  @Test
  void writesNoneOfThemUnlessTheyAreUsed() {
    Scenario scenario = Samples.read(RADAR + "design: {snapshots: 2}\nusers: []").orThrow();
    assertThat(new String(ScenarioWriter.write(scenario), StandardCharsets.UTF_8))
        .doesNotContain("users")
        .endsWith("\"design\":{\"snapshots\":2}}");
  }

  @Property(tries = 20, seed = "14")
  void aGivenCurrentReadsBackEqual(
      @ForAll @IntRange(min = 1, max = 24) int snapshots,
      @ForAll boolean band,
      @ForAll boolean rectangle) {
    Scenario plain =
        Samples.read(
                (rectangle
                        ? RADAR.replace("tx: {line: {count: 12}}", "tx: {x: [0, 1], y: [0, 1]}")
                        : RADAR)
                    + (band ? "band: {width: 1 GHz, count: 3}" : ""))
            .orThrow();
    int rows = snapshots * (band ? 3 : 1);
    Random random = new Random(snapshots);
    ComplexMatrix samples =
        new ComplexMatrix(
            rows, 12, random.doubles(12L * rows).toArray(), random.doubles(12L * rows).toArray());
    GridSize grid = rectangle ? new GridSize(3, 4) : new GridSize(12, 1);
    Scenario scenario =
        plain.withDesign(plain.design().withCurrent(new GivenCurrent(grid, samples)));
    assertThat(ScenarioReader.read(ScenarioWriter.write(scenario)).orThrow()).isEqualTo(scenario);
  }

  @Test
  void aDesignSentBackKeepsItsPhases() {
    Scenario scenario = Samples.read(RADAR + "design: {phaseBits: 2}").orThrow();
    Design design = Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)));
    Object tree = Json.parse(Json.write(TreeWriter.write(DesignReport.of(design, null))));
    DesignReport report = requireNonNull(TreeReader.read(Field.root(tree), DesignReport.class));
    assertThat(report.phases()).hasSize(12);
    assertThat(report.loss()).isGreaterThan(1);
    assertThat(Capa.current(scenario, report.toDesign(), null).samples())
        .isEqualTo(Capa.current(scenario, design, null).samples());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          users: [{position: [0, 0, 9], noise: 1e-9}]                   | users[0].sinr    | or rate
          users: [{position: [0, 0, 9], sinr: 3}]                       | users[0].noise   | is missing
          users: [{position: [0, 0, 9], noise: 1e-9, sinr: 3, rate: 1}] | users[0].sinr    | keep one
          users: [{position: [0, 0, 9], noise: 1e-9, rate: 0}]          | users[0].rate    | leave out
          users: [{position: [0, 0, 9], noise: 1e-9, rate: -1}]         | users[0].rate    | must be from
          users: [{position: [0, 0, 9], noise: 1e-9, rate: 1e6}]        | users[0].rate    | must be from
          design: {amplitude: free, phaseBits: 2}                       | design.amplitude | implies
          design: {method: given}                                       | design.method    | one of
          design: {current: mine.npy}                                   | design.current   | only the capa command
          design: {current: {shape: [1], data: AAAAAAAAAAAAAAAAAAAAAA==}} | design.current.shape | 12 elements
          """)
  void refusesByName(String line, String field, String words) {
    assertThat(Samples.read(RADAR + line).errors())
        .singleElement()
        .satisfies(error -> assertThat(error.field()).isEqualTo(field))
        .extracting(Notice::message)
        .asString()
        .contains(words);
  }
}
