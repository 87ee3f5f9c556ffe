package capa.events;

import capa.design.Design;
import capa.estimation.Echo;
import capa.files.TextDecoder;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The wire form of an {@link Observation}, which other systems write. */
public final class Observations {
  public static final int MAX_ECHO_BYTES = 16 << 20;

  /** Room for the largest echo in base64, with its scenario and design. */
  public static final int MAX_BYTES = 24 << 20;

  private static final int VISIBLE_BYTES = 1 << 16;

  /** How an echo's samples are stored. */
  private enum SampleType {
    COMPLEX128,
    COMPLEX64
  }

  /** An observation, or the reasons why a message is none; see {@link Submission}. */
  public record Parsed(
      String id, @Nullable Observation observation, List<Notice> errors, boolean malformed) {
    public Report rejection() {
      return Report.rejected(id, errors);
    }
  }

  private Observations() {}

  /** Samples that are all exactly floats are sent as complex64, in half the bytes. */
  public static byte[] write(Observation observation) {
    Echo echo = observation.echo();
    boolean single =
        Stream.of(echo.samples().re(), echo.samples().im())
            .flatMapToDouble(Arrays::stream)
            .allMatch(part -> part == (float) part);
    Design design = observation.design();
    return Json.write(
        TreeWriter.object(
            "version",
            Events.VERSION,
            "scenario",
            observation.scenario(),
            "design",
            design == null ? null : DesignReport.of(design, null),
            "echo",
            TreeWriter.object(
                "shape",
                List.of(echo.samples().rows(), echo.grid().nx(), echo.grid().ny()),
                "dtype",
                single ? SampleType.COMPLEX64 : SampleType.COMPLEX128,
                "data",
                single ? floats(echo.samples()) : TreeWriter.bytes(echo.samples()))));
  }

  /** Bad input gives errors, never an exception. */
  public static Parsed read(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      return unreadable(
          bytes,
          "too-large",
          "the observation is larger than the limit of " + MAX_BYTES + " bytes");
    }
    try {
      return fromTree(Json.parse(bytes));
    } catch (MalformedException e) {
      return unreadable(bytes, "malformed", String.valueOf(e.getMessage()));
    }
  }

  /** Reads a tree that {@link Json} parsed. */
  public static Parsed fromTree(Object tree) {
    if (!(tree instanceof Map)) {
      return unreadable(
          Json.write(tree),
          "malformed",
          "an observation must be a JSON object with scenario and echo");
    }
    Field root = Field.root(tree).only("scenario", "echo", "design", "version");
    ScenarioFields.checkVersion(root);
    Scenario scenario = ScenarioFields.read(root.require("scenario"), Purpose.LOCATE);
    if (!root.get("scenario").get("id").isPresent()) {
      // Echoes of one scenario differ, and so must their ids.
      scenario = scenario.withId(ScenarioReader.madeUpId(Json.write(tree)));
    }
    DesignReport design =
        root.get("design").isPresent()
            ? TreeReader.read(root.get("design"), DesignReport.class)
            : null;
    Echo echo = echo(root.require("echo").only("shape", "dtype", "data"));
    if (echo == null) {
      return new Parsed(
          ScenarioReader.idOf(root.get("scenario").get("id"), tree),
          null,
          List.copyOf(root.errors()),
          false);
    }
    return new Parsed(
        scenario.id(),
        new Observation(scenario, echo, design == null ? null : design.toDesign()),
        List.of(),
        false);
  }

  private static byte[] floats(ComplexMatrix samples) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * samples.re().length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < samples.re().length; i++) {
      bytes.putFloat((float) samples.re()[i]).putFloat((float) samples.im()[i]);
    }
    return bytes.array();
  }

  private static Parsed unreadable(byte[] bytes, String code, String message) {
    Submission seen =
        ScenarioReader.malformed(
            TextDecoder.decode(Arrays.copyOf(bytes, Math.min(bytes.length, VISIBLE_BYTES))),
            code,
            message);
    return new Parsed(seen.id(), null, seen.errors(), true);
  }

  /** Null when the document has errors. */
  private static @Nullable Echo echo(Field field) {
    Field shape = field.require("shape");
    int rank = shape.value() instanceof List<?> list && list.size() == 2 ? 2 : 3;
    int[] sizes = {1, 1, 1};
    List<Field> items = shape.items(rank, "[snapshots, nx, ny] or [nx, ny]");
    for (int i = 0; i < rank; i++) {
      sizes[3 - rank + i] = items.get(i).integer(1);
      if (sizes[3 - rank + i] < 1) {
        items.get(i).reject("out-of-range", "must be at least 1");
      }
    }
    boolean single =
        field.get("dtype").choice(SampleType.values(), SampleType.COMPLEX128)
            == SampleType.COMPLEX64;
    Field data = field.require("data");
    ByteBuffer bytes = Values.base64(data);
    double needed = (single ? 8.0 : 16.0) * sizes[0] * sizes[1] * sizes[2];
    if (needed > MAX_ECHO_BYTES) {
      shape.reject(
          "too-large",
          String.format(
              Locale.ROOT,
              "needs %.0f bytes, over the limit of %d; complex64 takes half of complex128",
              needed,
              MAX_ECHO_BYTES));
    } else if (field.errors().isEmpty() && needed != bytes.remaining()) {
      data.reject(
          "wrong-shape",
          "holds " + bytes.remaining() + " bytes, but the shape and dtype need " + (long) needed);
    }
    if (!field.errors().isEmpty()) {
      return null;
    }
    ComplexMatrix samples = new ComplexMatrix(sizes[0], sizes[1] * sizes[2]);
    for (int i = 0; i < samples.re().length; i++) {
      samples.re()[i] = single ? bytes.getFloat() : bytes.getDouble();
      samples.im()[i] = single ? bytes.getFloat() : bytes.getDouble();
      if (!Double.isFinite(samples.re()[i]) || !Double.isFinite(samples.im()[i])) {
        data.reject(
            "not-finite",
            "sample ["
                + i / samples.columns()
                + ", "
                + i % samples.columns() / sizes[2]
                + ", "
                + i % sizes[2]
                + "] is not a finite number");
        return null;
      }
    }
    return new Echo(new GridSize(sizes[1], sizes[2]), samples);
  }
}
