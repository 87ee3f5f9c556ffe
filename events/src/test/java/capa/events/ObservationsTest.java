package capa.events;

import static org.assertj.core.api.Assertions.assertThat;

import capa.estimation.Echo;
import capa.scenario.GridSize;
import capa.scene.Complex;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [1, 2]|[2, 2]|echo.data|wrong-shape
      [1, 2]|[60000, 60000]|echo.shape|too-large
      [1, 2]|[-1, -2]|echo.shape[0]|out-of-range
      AACAPw|AADAfw|echo.data|not-finite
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
