package capa.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.estimation.Recording;
import capa.estimation.RecordingOptions;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingObservationTest {
  /** NumPy encoded its arrays. */
  private static final String SAMPLE = "/v1/observation-recording.json";

  @Test
  void readsEveryVariableAndTheOptions() throws IOException {
    RecordingObservation observation = Observations.read(Samples.resource(SAMPLE)).recorded();
    Recording recording = observation.recording();
    assertThat(recording.echo().entries())
        .containsExactly(
            new Complex(1, 1), new Complex(2, 2), new Complex(3, 3), new Complex(4, 4));
    assertThat(recording.rx()).containsExactly(new Point(0, 0, 0), new Point(0.5, 0, 0));
    assertThat(recording.tx()).containsExactly(new Point(0, 1, 0), new Point(0, 1, 0));
    assertThat(recording.frequencies()).containsExactly(40e3, 41e3);
    assertThat(recording.speed()).isEqualTo(343);
    RecordingOptions options = observation.scenario().options();
    assertThat(options.coherence()).isEqualTo(Coherence.NONE);
    assertThat(options.estimation().region().y()).isEqualTo(new Interval(0, 0));
    assertThat(Observations.read(Observations.write(observation)).recorded())
        .isEqualTo(observation);
  }

  @Test
  void needsNoScenario() throws IOException {
    String bare = sample().replaceFirst("\"scenario\".*?\"recording\"", "\"recording\"");
    RecordingScenario scenario = Observations.read(bare.getBytes(UTF_8)).recorded().scenario();
    assertThat(scenario.options()).isEqualTo(RecordingOptions.DEFAULT);
    assertThat(scenario.id())
        .isNotEqualTo(Observations.read(bare.replace("343", "344").getBytes(UTF_8)).id());
  }

  @Test
  void theScenariosSpeedServesOnlyWhereTheRecordingStatesNone() throws IOException {
    Recording sound = Observations.read(Samples.resource(SAMPLE)).recorded().recording();
    Recording unstated =
        new Recording(sound.echo(), sound.rx(), sound.tx(), sound.frequencies(), Scene.LIGHT_SPEED);
    RecordingScenario water =
        RecordingScenario.fromTree(Json.parse("{\"speed\": \"1.5 km/s\"}".getBytes(UTF_8)));
    assertThat(water.applyTo(unstated).speed()).isEqualTo(1500);
    assertThatThrownBy(() -> water.applyTo(sound)).hasMessageContaining("343");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "band"|"frequency": 1e9, "band"|scenario.frequency|conflict
      "band"|"snr": 3, "band"|scenario.snr|conflict
      "band"|"design": {"method": "sdr"}, "band"|scenario.design|conflict
      "coherence"|"count": 3, "coherence"|scenario.band.count|conflict
      "count"|"search": "local", "count"|scenario.estimation.search|conflict
      "recording"|"echo": 1, "recording"|echo|conflict
      "speed"|"sped"|recording.sped|unknown-field
      "speed": 343|"speed": -1|recording.speed|out-of-range
      [0, 1, 0]|[[0, 1, 0], [0, 1]]|recording.tx[1]|wrong-type
      [0, 1, 0]|[]|recording.tx|wrong-shape
      [2, 3]|[2000000000, 2000000000]|recording.rx.shape|too-large
      "dtype": "float64", |' '|recording.rx.data|wrong-shape
      """)
  void namesTheCause(String good, String bad, String field, String code) throws IOException {
    Observations.Parsed parsed = Observations.read(sample().replace(good, bad).getBytes(UTF_8));
    assertThat(parsed.recorded()).isNull();
    assertThat(List.of(parsed.id(), parsed.errors().get(0).field(), parsed.errors().get(0).code()))
        .containsExactly("bench", field, code);
  }

  @Property(tries = 1000, seed = "5")
  void anyDamageGivesARecordingOrErrors(
      @ForAll @IntRange(max = 700) int place, @ForAll @CharRange(from = ' ', to = '~') char typed)
      throws IOException {
    StringBuilder text = new StringBuilder(sample());
    text.setCharAt(place % text.length(), typed);
    Observations.Parsed parsed = Observations.read(text.toString().getBytes(UTF_8));
    assertThat(parsed.recorded() == null).isNotEqualTo(parsed.errors().isEmpty());
  }

  private static String sample() throws IOException {
    return new String(Samples.resource(SAMPLE), UTF_8);
  }
}
