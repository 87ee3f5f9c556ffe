package capa.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import capa.Sampled;
import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Timing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EchoLayoutTest {
  private static final Aperture RX = EchoFileTest.RX;

  @Property(tries = 200, seed = "11")
  void everyExportReadsBack(
      @ForAll ArrayFormat format,
      @ForAll @IntRange(max = 3) int kind,
      @ForAll @IntRange(max = 4) int frequencies,
      @ForAll @IntRange(min = 1, max = 4) int snapshots,
      @ForAll @IntRange(min = 2, max = 4) int nx,
      @ForAll @IntRange(min = 2, max = 3) int ny)
      throws IOException {
    Shape shape =
        List.of(
                RX.shape(),
                new Shape.Line(nx, 1),
                new Shape.Grid(nx, ny, 1, 2),
                new Shape.Circle(nx - 1, 1))
            .get(kind);
    GridSize grid =
        shape instanceof Shape.Discrete array
            ? new GridSize(array.count(), 1)
            : new GridSize(nx, ny);
    List<Double> band = List.of(3e9, 1e9, 4e9, 2e9).subList(0, frequencies);
    ComplexMatrix samples = numbered(Math.max(1, frequencies) * snapshots, grid.nx() * grid.ny());
    EchoFile file =
        read(
            out ->
                format.writeField(
                    "echo", shape, band, null, new Sampled(grid, samples, List.of()), out),
            Aperture.of(shape),
            band.isEmpty() ? List.of(5e9) : band);
    assertThat(file.echo()).isEqualTo(new Echo(grid, samples));
    assertThat(file.warnings()).isEmpty();
  }

  /** Short axes of equal lengths are the hard case, since only their order tells them apart. */
  @Property(tries = 300, seed = "22")
  void everyEchoWithPulsesReadsBack(
      @ForAll ArrayFormat format,
      @ForAll @IntRange(max = 2) int kind,
      @ForAll @IntRange(max = 3) int frequencies,
      @ForAll @IntRange(min = 1, max = 4) int pulses,
      @ForAll @IntRange(min = 1, max = 3) int snapshots,
      @ForAll @IntRange(min = 2, max = 3) int nx)
      throws IOException {
    Shape shape = List.of(RX.shape(), new Shape.Line(nx, 1), new Shape.Grid(nx, 2, 1, 2)).get(kind);
    GridSize grid =
        shape instanceof Shape.Discrete array
            ? new GridSize(array.count(), 1)
            : new GridSize(nx, 2);
    Scene scene =
        pulsed(shape, pulses)
            .withBand(frequencies == 0 ? null : Band.around(5e9, 1e9, frequencies, Coherence.FULL));
    ComplexMatrix samples =
        numbered(Math.max(1, frequencies) * pulses * snapshots, grid.nx() * grid.ny());
    EchoFile file =
        read(
            out -> format.writeField("echo", scene, new Sampled(grid, samples, List.of()), out),
            scene);
    assertThat(file.echo()).isEqualTo(new Echo(grid, samples));
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void thePulsesAreFoundByTheirCountAndMustBeTheScenarios() throws IOException {
    Scene scene = pulsed(new Shape.Line(3, 1), 5);
    ComplexMatrix samples = numbered(5, 3);
    WholeFile.Content transposed =
        out -> ArrayFormat.NPY.write(Map.of("echo", NumericArray.of(samples.transpose())), out);
    assertThat(read(transposed, scene).echo().samples()).isEqualTo(samples);
    assertThatThrownBy(() -> read(transposed, scene.withSamples(6)))
        .hasMessageContaining("pulse 6");
    Sampled echo = new Sampled(new GridSize(3, 1), samples, List.of());
    WholeFile.Content table = out -> ArrayFormat.CSV.writeField("echo", scene, echo, out);
    assertThatThrownBy(() -> read(table, scene.withSamples(6))).hasMessageContaining("pulse 6");
    assertThatThrownBy(() -> read(table, scene.withTiming(null))).hasMessageContaining("no timing");
  }

  /** A scanner's rows, in any order, with positions that are a little off. */
  @Property(tries = 60, seed = "12")
  void measuredPositionsFindTheirCells(
      @ForAll @IntRange(min = 2, max = 12) int nx,
      @ForAll @IntRange(min = 2, max = 12) int ny,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    List<String> rows = new ArrayList<>();
    for (int n = 0; n < nx * ny; n++) {
      double x = (n / ny + 0.47 + 0.06 * random.nextDouble()) * 3000 / nx;
      double y = (n % ny + 0.47 + 0.06 * random.nextDouble()) * 4000 / ny;
      rows.add(x + "," + y + "," + n + "," + (n + 0.5));
    }
    Collections.shuffle(rows, random);
    rows.add(0, "x_mm,y_mm,re,im");
    assertThat(
            read(out -> out.write(String.join("\n", rows).getBytes(UTF_8)), RX, List.of()).echo())
        .isEqualTo(new Echo(new GridSize(nx, ny), numbered(1, nx * ny)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.5|1|0|3|
      10.5|1|0|3|
      0|1.5|-0.75|3.75|
      500|1000|0|3|assumed-unit
      0|150|-0.75|3.75|assumed-unit
      0.25|0.5|0|1.5|grid-mismatch
      """)
  void storedPositionsSayWhatTheSamplesCover(
      double first, double step, double from, double to, String warning) throws IOException {
    EchoFile file =
        read(
            Map.of(
                "echo", NumericArray.of(numbered(3, 4)),
                "x", NumericArray.vector(new double[] {first, first + step, first + 2 * step})),
            RX.withPose(Pose.at(new Point(10, 0, 0))),
            List.of());
    assertThat(file.covered().x().min()).isCloseTo(from, within(1e-12));
    assertThat(file.covered().x().max()).isCloseTo(to, within(1e-12));
    assertThat(file.warnings().stream().map(Notice::code))
        .containsExactlyElementsOf(warning == null ? List.of() : List.of(warning));
  }

  @Test
  void elementsMayBeStoredByPosition() throws IOException {
    NumericArray reversed =
        new NumericArray(new int[] {3}, new double[] {2, 1, 0}, new double[] {2.5, 1.5, 0.5});
    assertThat(
            read(
                    Map.of("echo", reversed, "x", NumericArray.vector(new double[] {0.1, 0, -0.1})),
                    Aperture.of(new Shape.Line(3, 0.1)),
                    List.of())
                .echo())
        .isEqualTo(new Echo(new GridSize(3, 1), numbered(1, 3)));
    assertThat(
            read(
                    Map.of("echo", NumericArray.of(numbered(2, 3)).transposed(1, 0)),
                    Aperture.of(new Shape.Grid(2, 3, 1, 1)),
                    List.of())
                .echo())
        .isEqualTo(new Echo(new GridSize(6, 1), numbered(1, 6)));
  }

  @Test
  void storedFrequenciesMustBeTheScenarios() throws IOException {
    Map<String, NumericArray> swept =
        Map.of(
            "echo", NumericArray.of(numbered(2, 12), 2, 3, 4).transposed(1, 2, 0),
            "freq", NumericArray.vector(new double[] {1, 2}));
    assertThat(read(swept, RX, List.of(1e9, 2e9)).echo().samples()).isEqualTo(numbered(2, 12));
    assertThat(read(swept, RX, List.of(2e9, 1e9)).echo().samples().get(0, 0).re()).isEqualTo(12);
    assertThatThrownBy(() -> read(swept, RX, List.of(1e9)))
        .hasMessageContaining("band.frequencies");
    Map<String, NumericArray> single =
        Map.of("echo", NumericArray.of(numbered(3, 4)), "fc", NumericArray.scalar(24e9));
    assertThat(read(single, RX, List.of(28e9)).warnings())
        .extracting(Notice::code)
        .containsExactly("frequency-mismatch");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2,0~0.5,-1,0",
        "1 2~0.5 -1",
        "Ring~id;z;y (cm);X [mm]~7;0;200;1000~8;0;-100;500,0"
      })
  void readsTheElementsOfAnArray(String text, @TempDir Path folder) throws IOException {
    List<Point> points = List.of(new Point(1, 2, 0), new Point(0.5, -1, 0));
    assertThat(PointsFile.read(Files.writeString(folder.resolve("e"), text.replace('~', '\n'))))
        .isEqualTo(points);
    WholeFile.write(
        folder.resolve("m"),
        out -> ArrayFormat.MAT.write(Map.of("p_mm", NumericArray.points(points).times(1e3)), out));
    assertThat(PointsFile.read(folder.resolve("m"))).isEqualTo(points);
  }

  /** Entry n is n + (n + 0.5)j. */
  private static ComplexMatrix numbered(int rows, int columns) {
    double[] re = IntStream.range(0, rows * columns).asDoubleStream().toArray();
    return new ComplexMatrix(rows, columns, re, Arrays.stream(re).map(n -> n + 0.5).toArray());
  }

  private static EchoFile read(Map<String, NumericArray> arrays, Aperture rx, List<Double> band)
      throws IOException {
    return read(out -> ArrayFormat.MAT.write(arrays, out), rx, band);
  }

  private static EchoFile read(WholeFile.Content content, Aperture rx, List<Double> band)
      throws IOException {
    Path file = Files.createTempFile("echo", "");
    try {
      WholeFile.write(file, content);
      return EchoFile.read(file, ReadOptions.NONE, rx, band);
    } finally {
      Files.delete(file);
    }
  }

  private static Scene pulsed(Shape shape, int pulses) {
    Aperture array = Aperture.of(shape);
    return new Scene(5e9, array, array, 1, 1, ArrayKind.CONTINUOUS, List.of())
        .withSamples(pulses)
        .withTiming(Timing.every(1e-3));
  }

  private static EchoFile read(WholeFile.Content content, Scene scene) throws IOException {
    Path file = Files.createTempFile("echo", "");
    try {
      WholeFile.write(file, content);
      return EchoFile.read(file, ReadOptions.NONE, scene);
    } finally {
      Files.delete(file);
    }
  }
}
