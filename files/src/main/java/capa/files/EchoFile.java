package capa.files;

import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** An echo read from a .npy, .npz, .mat or .csv file, with what was assumed in reading it. */
public record EchoFile(Echo echo, List<Notice> warnings) {
  /**
   * Reads a file, whose content tells its format. Any fault is a {@link RejectedException} on the
   * field {@code echo}.
   *
   * @param aperture the receiver, to check any coordinates in the file against
   * @param variable which array of a .npz or .mat file; needed only if several could be the echo
   * @param grid the cells; needed only if the samples are a flat list
   */
  public static EchoFile read(
      Path file, Aperture aperture, @Nullable String variable, @Nullable GridSize grid) {
    List<Notice> warnings = new ArrayList<>();
    RejectedException fault;
    try {
      return new EchoFile(shaped(load(file, aperture, variable, warnings), grid), warnings);
    } catch (RejectedException e) {
      fault = e;
    } catch (EOFException e) {
      fault = FileFault.truncated("it ends before its data do");
    } catch (ZipException e) {
      fault =
          FileFault.of(
              "damaged-file", "the compressed file is cut short or damaged: " + e.getMessage());
    } catch (IOException e) {
      fault = FileFault.of("unreadable-file", WholeFile.cause(e));
    }
    Notice cause = fault.errors().get(0);
    throw new RejectedException(
        new Notice(cause.code(), "echo", file.getFileName() + ": " + cause.message()));
  }

  private static NumericArray load(
      Path file, Aperture aperture, @Nullable String variable, List<Notice> warnings)
      throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException("it is not a regular file");
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(MatReader.HEADER_BYTES);
      String start = new String(in.readNBytes(MatReader.HEADER_BYTES), StandardCharsets.ISO_8859_1);
      in.reset();
      if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6")) {
        return NumPyFormat.readArchive(file, variable);
      }
      if (start.endsWith("\0\1IM") || start.endsWith("\1\0MI")) {
        return MatReader.read(
            file, start.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN, variable);
      }
      refuseForeign(start);
      if (variable != null) {
        throw FileFault.of(
            "which-variable", "only .npz and .mat files have variables to choose from");
      }
      return start.startsWith(NumPyFormat.MAGIC)
          ? NumPyFormat.read(file)
          : new CsvEcho(new CsvReader(in), aperture, warnings).read();
    }
  }

  private static void refuseForeign(String start) {
    if (start.isEmpty()
        || (start.startsWith("MATLAB 5") && start.length() < MatReader.HEADER_BYTES)) {
      throw FileFault.truncated("it has only " + start.length() + " bytes");
    }
    if (start.startsWith("MATLAB 7.3") || start.startsWith("HDF", 1)) {
      throw FileFault.of(
          "unknown-format", "the file is HDF5, as MATLAB's -v7.3 writes; " + MatReader.RESAVE);
    }
    if (start.startsWith("# Created by Octave")) {
      throw FileFault.of(
          "unknown-format", "the file is in Octave's text format; " + MatReader.RESAVE);
    }
    if (start.length() > 1 && start.charAt(0) == 0x80 && start.charAt(1) < 6) {
      throw FileFault.of(
          "unknown-format",
          "the file is a Python pickle, which is never loaded; save the array with np.save");
    }
  }

  private static Echo shaped(NumericArray array, @Nullable GridSize grid) {
    int[] shape = array.shape();
    int count = array.re().length;
    if (grid != null
        && Arrays.stream(shape).filter(size -> size > 1).count() < 2
        && grid.count() > 0
        && count % grid.count() == 0) {
      shape = new int[] {(int) (count / grid.count()), grid.nx(), grid.ny()};
    } else if (shape.length == 2
        || (shape.length == 3 && shape[2] == 1 && shape[0] > Limits.SNAPSHOTS)) {
      shape = new int[] {1, shape[0], shape[1]};
    }
    String found = "the shape is " + array.describeShape();
    if (grid != null && (shape.length != 3 || shape[1] != grid.nx() || shape[2] != grid.ny())) {
      throw FileFault.of(
          "wrong-shape", found + ", which does not fit --grid " + grid.nx() + "x" + grid.ny());
    }
    if (shape.length != 3 || shape[1] < 2 || shape[2] < 2) {
      throw FileFault.of(
          "wrong-shape",
          found
              + ", but an echo is (nx, ny) or (snapshots, nx, ny); for a flat list, with y running fastest, give --grid NXxNY");
    }
    if (shape[0] > Limits.SNAPSHOTS) {
      throw FileFault.of(
          "wrong-shape",
          found
              + ", but the snapshots, at most "
              + Limits.SNAPSHOTS
              + ", come first; use np.moveaxis(echo, -1, 0) or permute(echo, [3 1 2])");
    }
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(array.re()[i]) || !Double.isFinite(array.im()[i])) {
        throw FileFault.of(
            "not-finite",
            "the sample at ["
                + i / (shape[1] * shape[2])
                + ", "
                + i / shape[2] % shape[1]
                + ", "
                + i % shape[2]
                + "], counted from 0, is "
                + (Double.isNaN(array.re()[i]) || Double.isNaN(array.im()[i])
                    ? "NaN"
                    : "infinite"));
      }
    }
    return new Echo(
        new GridSize(shape[1], shape[2]),
        new ComplexMatrix(shape[0], shape[1] * shape[2], array.re(), array.im()));
  }
}
