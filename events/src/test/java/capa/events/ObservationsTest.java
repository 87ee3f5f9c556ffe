package capa.events;

import static org.assertj.core.api.Assertions.assertThat;

import capa.design.Design;
import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Shape;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservationsTest {
  @Test
  void survivesTheWireWithItsDesign() {
    Observation observation =
        new Observation(
            Samples.scenario(1),
            new Echo(new GridSize(1, 1), Samples.matrix(Math.PI)),
            Samples.design(2).design());
    assertThat(Observations.read(Observations.write(observation)).observation())
        .isEqualTo(observation);
  }

  @Test
  void millionsOfSmallValuesAreRefusedBeforeTheyFillTheHeap() {
    byte[] swarm =
        ("{\"echo\":[" + "{},".repeat(2_000_000) + "0]}").getBytes(StandardCharsets.UTF_8);
    assertThat(Observations.read(swarm).errors().get(0).message()).contains("too many values");
  }

  @Test
  void floatsAreSentAsFloats() throws IOException {
    Observation observation =
        Observations.read(Samples.resource("/v1/observation.json")).observation();
    byte[] written = Observations.write(observation);
    assertThat(new String(written, StandardCharsets.UTF_8)).contains("complex64");
    assertThat(Observations.read(written).observation()).isEqualTo(observation);
  }

  @Test
  void readsSinglePrecisionWithNoTransmitter() throws IOException {
    Echo echo = Observations.read(Samples.resource("/v1/observation.json")).observation().echo();
    assertThat(echo.grid()).isEqualTo(new GridSize(1, 2));
    assertThat(echo.samples().entries()).containsExactly(new Complex(1, 2), new Complex(3, -4));
  }

  @Test
  void aDeadCellPasses() throws IOException {
    String text = new String(Samples.resource("/v1/observation.json"), StandardCharsets.UTF_8);
    assertThat(read(text.replace("AACAPw", "AADAfw")).observation().echo().samples().re()[0])
        .isNaN();
  }

  @Property(tries = 200, seed = "13")
  void theEchoOfAnySceneSurvivesTheWire(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario = ScenarioWriterTest.scenario(random);
    GridSize grid =
        scenario.scene().rx().shape() instanceof Shape.Discrete elements
            ? new GridSize(elements.count(), 1)
            : new GridSize(2, 3);
    int pulses = scenario.scene().timing() == null ? 1 : (int) scenario.scene().samples();
    ComplexMatrix samples =
        new ComplexMatrix(
            scenario.scene().frequencies().size() * pulses * (1 + random.nextInt(3)),
            (int) grid.count());
    Arrays.setAll(samples.im(), i -> random.nextGaussian());
    Observation observation = new Observation(scenario, new Echo(grid, samples), null);
    assertThat(Observations.read(Observations.write(observation)).observation())
        .isEqualTo(observation);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"3, 2, 6|6", "3, 2, 2, 3|6", "3, 12|0", "2, 3, 6|0", "6, 6|0", "3, 2, 3, 2|0"})
  void anEchoOnElementsInABandMustFitThem(String shape, int rows) {
    Observations.Parsed parsed =
        read(
            """
            {"scenario": {"frequency": 1e9, "band": {"width": 1e8, "count": 3}, "rx": {"grid": {"count": [2, 3]}}},
             "echo": {"shape": [%s], "data": "%s"}}"""
                .formatted(shape, Base64.getEncoder().encodeToString(new byte[16 * 36])));
    if (rows > 0) {
      assertThat(parsed.observation().echo().samples().rows()).isEqualTo(rows);
    } else {
      assertThat(parsed.errors().get(0).message())
          .contains("[3 frequencies, snapshots, 6 elements]");
    }
  }

  @Test
  void aDesignInABandKeepsItsFrequencies() {
    Design one = Samples.design(2).design();
    Design design =
        new Design(
            one.method(),
            one.basis(),
            one.anchors(),
            one.weights(),
            1,
            one.history(),
            one.stopReason(),
            1,
            1,
            null,
            List.of(),
            List.of(27e9, 29e9),
            null,
            null,
            List.of());
    Observation observation =
        new Observation(
            Samples.scenario(1), new Echo(new GridSize(1, 1), Samples.matrix(1)), design);
    assertThat(DesignReport.of(design, null).snapshots()).isEqualTo(1);
    assertThat(Observations.read(Observations.write(observation)).observation().design())
        .isEqualTo(design);
  }

  private static Observations.Parsed read(String text) {
    return Observations.read(text.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [1, 2]|[2, 2]|echo.data|wrong-shape
      [1, 2]|[1, 1, 1, 2]|echo.shape|wrong-shape
      [1, 2]|[60000, 60000]|echo.shape|too-large
      [1, 2]|[-1, -2]|echo.shape[0]|out-of-range
      AACAPw|AACAfw|echo.data|not-finite
      AACAPw|AA!APw|echo.data|wrong-type
      complex64|float32|echo.dtype|wrong-type
      noise|nois|scenario.nois|unknown-field
      """)
  void namesTheCause(String good, String bad, String field, String code) throws IOException {
    String text =
        new String(Samples.resource("/v1/observation.json"), StandardCharsets.UTF_8)
            .replace(good, bad);
    Observations.Parsed parsed = Observations.read(text.getBytes(StandardCharsets.UTF_8));
    assertThat(List.of(parsed.id(), parsed.errors().get(0).field(), parsed.errors().get(0).code()))
        .containsExactly("look", field, code);
  }
}
