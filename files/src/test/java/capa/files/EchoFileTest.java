package capa.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Complex;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EchoFileTest {
  private static final Aperture RX = Aperture.of(0, 3, 0, 4);
  private static final Path ARRAYS = Path.of("src/test/resources/arrays");
  private static final List<String> GOOD =
      List.of(
          "c16.npy",
          "c8-big-fortran.npy",
          "plain.npz",
          "compressed.npz",
          "plain.mat",
          "compressed.mat");

  /** What make.py saved. */
  private static Echo expected() {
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
      nan.npy|[0, 2, 3], counted from 0, is NaN
      flat.npy|(24,)
      snapshots-last.npy|come first
      missing.npy|no such file
      """)
  void namesTheCause(String name, String words) {
    assertThatThrownBy(() -> EchoFile.read(ARRAYS.resolve(name), RX, null, null))
        .isInstanceOf(RejectedException.class)
        .hasMessageContainingAll("echo: " + name, words);
  }

  @Test
  void checksADeclaredSizeBeforeAllocating() throws IOException {
    String npy = Files.readString(ARRAYS.resolve("c16.npy"), StandardCharsets.ISO_8859_1);
    assertThat(
            outcome(
                npy.replace("(2, 3, 4), }" + " ".repeat(12), "(2, 3000000, 4000000), }")
                    .getBytes(StandardCharsets.ISO_8859_1)))
        .asString()
        .contains("needs 384000000000000 bytes");
    byte[] mat = Files.readAllBytes(ARRAYS.resolve("plain.mat"));
    mat[163] = 0x7F;
    assertThat(outcome(mat)).asString().contains("limit of 8000000");
    assertThat(outcome("MATLAB 7.3 MAT-file".getBytes(StandardCharsets.US_ASCII)))
        .asString()
        .contains("'-v7'");
  }

  @Property(tries = 300, seed = "5")
  void aCutFileIsRejected(
      @ForAll @IntRange(max = 5) int which, @ForAll @IntRange(max = 5000) int length)
      throws IOException {
    byte[] bytes = Files.readAllBytes(ARRAYS.resolve(GOOD.get(which)));
    assertThat(outcome(Arrays.copyOf(bytes, length % bytes.length)))
        .isInstanceOf(RejectedException.class);
  }

  @Property(tries = 600, seed = "6")
  void aDamagedFileNeverCrashesTheReader(
      @ForAll @IntRange(max = 5) int which,
      @ForAll @IntRange(max = 5000) int place,
      @ForAll byte value)
      throws IOException {
    byte[] bytes = Files.readAllBytes(ARRAYS.resolve(GOOD.get(which)));
    bytes[place % bytes.length] = value;
    assertThat(outcome(bytes)).isInstanceOfAny(Echo.class, RejectedException.class);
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
