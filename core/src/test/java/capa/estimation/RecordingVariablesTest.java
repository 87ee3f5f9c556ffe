package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.Capa;
import capa.scenario.RejectedException;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingVariablesTest {
  private static final double[] REAL = {};

  @Test
  void everyPairRunsThroughTheReceiversFirst() {
    Recording recording = counting("echo 2 4 5, tx 2 3, rx 4 3, frequencies 5").toRecording();
    assertThat(recording.echo().get(6, 1)).isEqualTo(new Complex(32, 32));
    assertThat(recording.tx().get(6)).isEqualTo(new Point(4, 5, 6));
    assertThat(recording.rx().get(6)).isEqualTo(new Point(7, 8, 9));
    assertThat(recording.speed()).isEqualTo(Scene.LIGHT_SPEED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      echo 4 5, rx 4 3, frequencies 1 5|4|0
      echo 4 5, rx 4 3, tx 3, frequencies 5|4|4
      echo 4, rx 4 3, tx 1 3, frequencies|4|4
      echo 4 4, rx 4 3, tx 4 3, frequencies 1 1|16|16
      echo 4 4, rx 4 3, tx 4 3, frequencies 4|4|4
      echo 4 5, rx 3, tx 4 3, frequencies 5|4|4
      echo 2 4 5, rx 2 4 3, tx 2 4 3, frequencies 5|8|8
      """)
  void tellsTheChannelsFromTheShapes(String shapes, int channels, int senders) {
    Recording recording = counting(shapes).toRecording();
    assertThat(recording.echo().rows()).isEqualTo(channels);
    assertThat(recording.rx()).hasSize(channels);
    assertThat(recording.tx()).hasSize(senders);
  }

  @Test
  void frequenciesInGigahertzAreRefused() {
    RecordingVariables variables =
        counting("echo 4, rx 4 3").put("frequencies", new int[0], new double[] {28}, REAL);
    assertThatThrownBy(() -> Capa.locate(variables.toRecording(), RecordingOptions.DEFAULT))
        .hasMessageContaining("in GHz");
  }

  @Test
  void positionsMayBeColumns() {
    assertThat(counting("echo 4, rx 3 4, frequencies").toRecording().rx().get(1))
        .isEqualTo(new Point(2, 6, 10));
  }

  @Test
  void subtractsTheBackgroundAndThenDividesByTheReference() {
    Recording recording =
        counting("echo 2 2, rx 2 3, frequencies 2, speed")
            .put("background", new int[] {2, 2}, new double[] {1, 0, 1, 0}, REAL)
            .put("reference", new int[] {2}, new double[] {0, 0}, new double[] {2, 0})
            .toRecording();
    // (3 + 3j − 1) / 2j
    assertThat(recording.echo().get(1, 0)).isEqualTo(new Complex(1.5, -1));
    assertThat(recording.echo().get(1, 1).re()).isNaN();
    assertThat(recording.speed()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      echo 4 5, frequencies 5|recording.rx: is missing
      echo 4 5, rx 4 2, frequencies 5|recording.rx: has the shape (4, 2)
      echo 5 4, rx 4 3, frequencies 5|need (4, 5)
      echo 8 5, rx 4 3, tx 2 3, frequencies 5|need (2, 4, 5) for every pair
      echo 2 4 5, rx 8 3, frequencies 5|need (8, 5)
      echo 4 5, rx 4 3, frequencies 5, background 5|recording.background
      echo 4 5, rx 4 3, frequencies 5, reference 4|one value for each frequency
      echo 4 5, rx 4 3, frequencies 5, speed 2|recording.speed
      echo 5000, rx 3, frequencies 5000|more than 4096
      """)
  void namesTheVariableAndTheCause(String shapes, String words) {
    assertThatThrownBy(() -> counting(shapes).toRecording())
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining(words);
  }

  /** Variables of these names and shapes, which hold 1, 2, 3, … (GHz); the echo in both parts. */
  private static RecordingVariables counting(String shapes) {
    RecordingVariables variables = new RecordingVariables();
    for (String variable : shapes.split(", ")) {
      String[] words = variable.split(" ");
      int[] shape = Arrays.stream(words).skip(1).mapToInt(Integer::parseInt).toArray();
      int count = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
      double[] values = IntStream.rangeClosed(1, count).asDoubleStream().toArray();
      double unit = words[0].equals("frequencies") ? 1e9 : 1;
      Arrays.setAll(values, i -> unit * values[i]);
      variables.put(words[0], shape, values, words[0].equals("echo") ? values : REAL);
    }
    return variables;
  }
}
