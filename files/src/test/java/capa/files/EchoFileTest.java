package capa.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import capa.estimation.Echo;
import capa.estimation.Recording;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Complex;
import capa.scene.Point;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EchoFileTest {
  static final Aperture RX = Aperture.of(0, 3, 0, 4);
  static final Path ARRAYS = Path.of("src/test/resources/arrays");
  private static final List<String> GOOD =
      List.of(
          "c16.npy",
          "c8-big-fortran.npy",
          "plain.npz",
          "compressed.npz",
          "plain.mat",
          "compressed.mat",
          "chunks.h5");

  /** What make.py saved. */
  static Echo expected() {
    List<Complex> entries =
        IntStream.range(0, 24)
            .mapToObj(
                n -> new Complex(100 * (n / 12) + 10 * (n / 4 % 3) + n % 4 + 0.5, -(n % 4 + 1)))
            .toList();
    return new Echo(new GridSize(3, 4), ComplexMatrix.ofRows(2, entries));
  }

  @Test
  void readsWhatNumPyAndSciPySave() {
    for (String name : GOOD) {
      assertThat(EchoFile.read(ARRAYS.resolve(name), RX, null, null).echo())
          .as(name)
          .isEqualTo(expected());
    }
    assertThat(EchoFile.read(ARRAYS.resolve("two.mat"), RX, "mine", null).echo())
        .isEqualTo(expected());
    assertThat(EchoFile.read(ARRAYS.resolve("flat.npy"), RX, null, new GridSize(3, 4)).echo())
        .isEqualTo(expected());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      two.mat|choose one with --variable
      level4.mat|-v7
      real.npy|real numbers
      objects.npy|pickled
      pickle.npy|pickle
      runs.mat|"runs(1).y" (2, 3, 4)
      link.h5|no other is opened
      storage.h5|another file
      virtual.h5|another file
      huge.h5|limit of 8000000
      flat.npy|(24,)
      snapshots-last.npy|come first
      missing.npy|no such file
      """)
  void namesTheCause(String name, String words) {
    assertThatThrownBy(() -> EchoFile.read(ARRAYS.resolve(name), RX, null, null))
        .isInstanceOf(RejectedException.class)
        .hasMessageContainingAll("echo: " + name, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      iq-last.npy|||
      iq-first.npy||iq,snapshots,x,y|
      fields.npy|||I,Q
      moved.npy||y,x,snapshot|
      polar.npz|||S21_dB,S21_deg
      unnamed-parts.npz|a,b||a,b
      axes.npz|||echo
      edges.npz|||echo
      mesh.mat|||E
      nested.mat|||lab.frames{2}.echo
      runs.mat|runs(2)||runs(2).y
      groups.h5|||scan/echo
      groups.h5|/scan/samples||scan/samples
      chunks.h5|||echo
      indexes.h5|fixed||fixed
      indexes.h5|growing||growing
      indexes.h5|tree||tree
      indexes.h5|single||single
      v73.mat|||runs(2).frames{1}
      """)
  void readsTheSameEchoHoweverItIsStored(String name, String wanted, String axes, String used) {
    ReadOptions options =
        new ReadOptions(wanted, null, axes == null ? List.of() : List.of(axes.split(",")), null);
    EchoFile file = EchoFile.read(ARRAYS.resolve(name), options, RX, List.of());
    assertThat(file.echo().grid()).isEqualTo(expected().grid());
    assertThat(file.echo().samples().re())
        .containsExactly(expected().samples().re(), within(1e-12));
    assertThat(file.echo().samples().im())
        .containsExactly(expected().samples().im(), within(1e-12));
    assertThat(file.variable()).isEqualTo(used);
    assertThat(file.covered()).isEqualTo(RX);
  }

  @Test
  void deadCellsBecomeNaN() {
    ComplexMatrix holed = EchoFile.read(ARRAYS.resolve("nan.npy"), RX, null, null).echo().samples();
    assertThat(holed.get(1, 11).im()).isNaN();
    assertThat(holed.get(1, 10)).isEqualTo(expected().samples().get(1, 10));
    ComplexMatrix stopped =
        EchoFile.read(ARRAYS.resolve("indexes.h5"), RX, "stopped", null).echo().samples();
    assertThat(stopped.get(0, 11)).isEqualTo(expected().samples().get(0, 11));
    assertThat(stopped.get(1, 0).re()).isNaN();
    assertThatThrownBy(() -> EchoFile.read(ARRAYS.resolve("indexes.h5"), RX, "gapped", null))
        .hasMessageContaining("without maxshape");
  }

  @ParameterizedTest
  @ValueSource(strings = {"recording.npz", "recording.mat", "recording.h5"})
  void readsTheSameRecordingHoweverItIsStored(String name) {
    assertThat(RecordingFile.isRecording(ARRAYS.resolve(name))).isTrue();
    RecordingFile file = RecordingFile.read(ARRAYS.resolve(name), ReadOptions.NONE);
    Recording recording = file.recording();
    assertThat(recording.echo().re()).containsExactly(expected().samples().re(), within(1e-12));
    assertThat(recording.echo().im()).containsExactly(expected().samples().im(), within(1e-12));
    assertThat(recording.tx().get(4)).isEqualTo(new Point(3, 4, 5));
    assertThat(recording.rx().get(4)).isEqualTo(new Point(0.75, 1, 1.25));
    assertThat(recording.frequencies()).containsExactly(1e9, 1.5e9, 2e9, 2.5e9);
    assertThat(recording.speed()).isEqualTo(2e8);
    assertThat(file.warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"NPZ", "MAT"})
  void readsItsOwnRecordings(ArrayFormat format, @TempDir Path folder) throws IOException {
    Recording recording =
        RecordingFile.read(ARRAYS.resolve("recording.npz"), ReadOptions.NONE).recording();
    WholeFile.write(folder.resolve("r"), out -> format.writeRecording(recording, out));
    assertThat(RecordingFile.read(folder.resolve("r"), ReadOptions.NONE).recording())
        .isEqualTo(recording);
  }

  @Test
  void aRecordingsAxesAndPhaseMayBeNamedAndLikelySlipsArePointedOut(@TempDir Path folder)
      throws IOException {
    NumericArray square =
        NumericArray.of(
            new ComplexMatrix(2, 2, new double[] {1, 2, 3, 4}, new double[] {5, 6, 7, 8}));
    NumericArray points = NumericArray.points(List.of(new Point(0, 0, 0), new Point(30, 0, 0)));
    Map<String, NumericArray> arrays =
        Map.of(
            "echo",
            square,
            "rx",
            points,
            "source",
            points,
            "frequencies",
            NumericArray.vector(List.of(1e9, 2e9)));
    WholeFile.write(folder.resolve("r"), out -> ArrayFormat.NPZ.write(arrays, out));
    RecordingFile file =
        RecordingFile.read(
            folder.resolve("r"),
            new ReadOptions(null, null, List.of("frequency", "channel"), PhaseConvention.PLUS));
    assertThat(file.recording().echo().get(0, 1)).isEqualTo(new Complex(3, -7));
    assertThat(file.warnings())
        .hasSize(2)
        .asString()
        .contains("recording.tx", "\"source\"", "rx_mm");
  }

  @Test
  void checksADeclaredSizeBeforeAllocating() throws IOException {
    String npy = Files.readString(ARRAYS.resolve("c16.npy"), StandardCharsets.ISO_8859_1);
    assertThat(
            outcome(
                npy.replace("(2, 3, 4), }" + " ".repeat(12), "(2, 3000000, 4000000), }")
                    .getBytes(StandardCharsets.ISO_8859_1)))
        .asString()
        .contains("limit of 8000000");
    byte[] mat = Files.readAllBytes(ARRAYS.resolve("plain.mat"));
    mat[163] = 0x7F;
    assertThat(outcome(mat)).asString().contains("limit of 8000000");
    mat[163] = 0;
    mat[162] = 1;
    assertThat(outcome(mat)).asString().contains("cut short");
    assertThatThrownBy(() -> EchoFile.read(ARRAYS.resolve("huge.h5"), RX, "hollow", null))
        .hasMessageContaining("needs 64000000 bytes");
    assertThatThrownBy(() -> EchoFile.read(ARRAYS.resolve("huge.h5"), RX, "bomb", null))
        .hasMessageContaining("does not hold the 64 bytes");
  }

  @Property(tries = 300, seed = "5")
  void aCutFileIsRejected(
      @ForAll @IntRange(max = 6) int which, @ForAll @IntRange(max = 5000) int length)
      throws IOException {
    byte[] bytes = Files.readAllBytes(ARRAYS.resolve(GOOD.get(which)));
    assertThat(outcome(Arrays.copyOf(bytes, length % bytes.length)))
        .isInstanceOf(RejectedException.class);
  }

  @ParameterizedTest
  @EnumSource(ArrayFormat.class)
  void readsItsOwnExports(ArrayFormat format) throws IOException {
    assertThat(outcome(export(format))).isEqualTo(expected());
  }

  @Test
  void writesTheBytesThatNumPyWrites() throws IOException {
    assertThat(export(ArrayFormat.NPY)).isEqualTo(Files.readAllBytes(ARRAYS.resolve("c16.npy")));
  }

  @Test
  void aFailedWriteLeavesTheOldFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.npy"), "old");
    assertThatThrownBy(
            () ->
                WholeFile.write(
                    file,
                    out -> {
                      out.write(new byte[1 << 20]);
                      throw new IOException("disk full");
                    }))
        .hasMessageContainingAll("a.npy", "disk full");
    assertThat(folder.toFile().list()).containsExactly("a.npy");
    assertThat(file).hasContent("old");
  }

  private static byte[] export(ArrayFormat format) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    format.writeField("echo", RX, expected().grid(), expected().samples(), bytes);
    return bytes.toByteArray();
  }

  /** The echo in a file of these bytes, or the rejection. */
  static Object outcome(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("echo", ""), bytes);
    try {
      return EchoFile.read(file, RX, null, null).echo();
    } catch (RejectedException e) {
      return e;
    } finally {
      Files.delete(file);
    }
  }
}
