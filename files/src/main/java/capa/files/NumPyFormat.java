package capa.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** NumPy's .npy, and .npz, which is a zip of them. */
final class NumPyFormat {
  static final String MAGIC = (char) 0x93 + "NUMPY";

  private static final int MAX_HEADER = 1 << 16;
  private static final int MAX_ENTRIES = 1000;

  private final ByteSource source;
  private final String header;
  private final String type;
  private final long[] shape;

  private NumPyFormat(InputStream in) throws IOException {
    source = new ByteSource(in, ByteOrder.LITTLE_ENDIAN);
    byte[] start = source.bytes(8);
    if (!new String(start, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
      throw FileFault.damaged("an array does not start as .npy does");
    }
    int length =
        start[6] == 1 ? Short.toUnsignedInt(source.next(2).getShort()) : source.next(4).getInt();
    if (length < 0 || length > MAX_HEADER) {
      throw FileFault.damaged("its header declares " + Integer.toUnsignedString(length) + " bytes");
    }
    header = new String(source.bytes(length), StandardCharsets.ISO_8859_1).replace('"', '\'');
    type = entry("descr", "'[^']*'|\\[").replace("'", "");
    String[] sizes = entry("shape", "\\([\\d\\sL,]{0,400}\\)").split("\\D+");
    shape =
        Arrays.stream(sizes)
            .filter(size -> !size.isEmpty())
            .mapToLong(size -> (long) Double.parseDouble(size))
            .toArray();
  }

  static NumericArray read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      NumPyFormat array = new NumPyFormat(in);
      array.describe("").usable();
      return array.values(Files.size(file));
    }
  }

  static NumericArray readArchive(Path file, @Nullable String wanted) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      List<Variable> variables = new ArrayList<>();
      for (ZipEntry entry :
          zip.stream().filter(e -> e.getName().endsWith(".npy")).limit(MAX_ENTRIES).toList()) {
        try (InputStream in = zip.getInputStream(entry)) {
          variables.add(new NumPyFormat(in).describe(entry.getName().replaceFirst("\\.npy$", "")));
        }
      }
      if (variables.isEmpty()) {
        throw FileFault.of(
            "unknown-format",
            "the zip file holds no .npy array; if it is a spreadsheet, save it as CSV");
      }
      ZipEntry entry = zip.getEntry(Variable.choose(variables, wanted).name() + ".npy");
      CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
      NumPyFormat array = new NumPyFormat(in);
      NumericArray values = array.values(entry.getSize());
      array.source.drain();
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw FileFault.damaged("its checksum is wrong");
      }
      return values;
    }
  }

  static void write(NumericArray array, OutputStream out) throws IOException {
    String header =
        "{'descr': '"
            + (array.isComplex() ? "<c16" : "<f8")
            + "', 'fortran_order': False, 'shape': "
            + array.describeShape()
            + ", }";
    // The data start at a multiple of 64 bytes.
    header += " ".repeat(Math.floorMod(-(header.length() + 11), 64)) + "\n";
    out.write(
        (MAGIC
                + (char) 1
                + (char) 0
                + (char) (header.length() & 0xFF)
                + (char) (header.length() >> 8)
                + header)
            .getBytes(StandardCharsets.ISO_8859_1));
    ByteBuffer value = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < array.re().length; i++) {
      value.clear().putDouble(array.re()[i]);
      if (array.isComplex()) {
        value.putDouble(array.im()[i]);
      }
      out.write(value.array(), 0, value.position());
    }
  }

  static void writeArchive(Map<String, NumericArray> arrays, OutputStream out) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.NO_COMPRESSION);
    OutputStream buffered = new BufferedOutputStream(zip, 1 << 16);
    for (Map.Entry<String, NumericArray> array : arrays.entrySet()) {
      ZipEntry entry = new ZipEntry(array.getKey() + ".npy");
      // The same arrays give the same bytes.
      entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
      zip.putNextEntry(entry);
      write(array.getValue(), buffered);
      buffered.flush();
    }
    zip.finish();
  }

  private String entry(String key, String form) {
    Matcher value = Pattern.compile("'" + key + "'\\s*:\\s*(" + form + ")").matcher(header);
    if (!value.find()) {
      throw FileFault.damaged("its header has no valid " + key);
    }
    return value.group(1);
  }

  private Variable describe(String name) {
    if (type.matches("[<>=]?c(8|16)")) {
      return new Variable(name, shape, null);
    }
    String flaw =
        type.contains("O")
            ? "holds pickled Python objects, which are never loaded"
            : type.equals("[")
                ? "has a structured dtype"
                : "has the dtype " + FileFault.quoted(type);
    return new Variable(
        name,
        shape,
        type.matches("[<>=|]?[fiu]\\d+")
            ? Variable.NOT_COMPLEX
            : flaw + "; save it with np.save(name, np.asarray(echo, dtype=complex))");
  }

  private NumericArray values(long available) throws IOException {
    boolean single = type.endsWith("c8");
    double needed = Arrays.stream(shape).asDoubleStream().reduce(single ? 8 : 16, (a, b) -> a * b);
    if (needed > available) {
      throw FileFault.truncated(
          String.format(
              Locale.ROOT,
              "the shape %s needs %.0f bytes, but there are %d",
              NumericArray.describe(shape),
              needed,
              available));
    }
    boolean fortran = entry("fortran_order", "True|False").equals("True");
    NumericArray array = NumericArray.allocate(shape);
    source.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int n = 0; n < array.re().length; n++) {
      ByteBuffer bytes = source.next(single ? 8 : 16);
      int index = fortran ? array.fromFortranOrder(n) : n;
      array.re()[index] = single ? bytes.getFloat() : bytes.getDouble();
      array.im()[index] = single ? bytes.getFloat() : bytes.getDouble();
    }
    return array;
  }
}
