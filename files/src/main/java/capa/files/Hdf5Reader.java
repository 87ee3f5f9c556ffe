package capa.files;

import capa.files.PackedArray.Member;
import capa.scenario.RejectedException;
import io.jhdf.AttributeImpl;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.links.SoftLink;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.Reference;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the arrays of an HDF5 file. MATLAB's -v7.3 files are HDF5 with the axes reversed. Nothing
 * outside the file is ever opened.
 */
final class Hdf5Reader {
  private static final int MAX_TEXT_BYTES = 256;

  private final HdfFile file;
  private final boolean matlab;
  private final VariableCollector listing = new VariableCollector();
  private final Set<Long> groupsSeen = new HashSet<>();

  /** An action that reads through jHDF. */
  private interface Action<T> {
    T run() throws IOException;
  }

  private Hdf5Reader(HdfFile file, boolean matlab) {
    this.file = file;
    this.matlab = matlab;
  }

  static List<Variable> list(FileChannel channel, long superblockOffset, boolean matlab)
      throws IOException {
    // jHDF logs through SLF4J, which would complain where no logger is installed.
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    return guarded(
        () -> {
          Hdf5Reader reader = new Hdf5Reader(Hdf5Storage.open(channel, superblockOffset), matlab);
          reader.listGroup(reader.file, VariableName.ROOT);
          return reader.listing.variables();
        });
  }

  /**
   * Turns jHDF's failures into errors of the file. On a damaged file it may throw any exception,
   * and on a cycle it overflows the stack.
   */
  private static <T> T guarded(Action<T> reading) throws IOException {
    try {
      return reading.run();
    } catch (RejectedException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      String words = cause instanceof HdfException ? String.valueOf(cause.getMessage()) : "";
      if (words.matches("(?i).*(external data|virtual).*")) {
        throw FileErrors.of(
            "unknown-format",
            "a dataset keeps its data in another file, which is never opened; copy the data in");
      }
      if (words.contains("version")) {
        words += "; if it was saved with libver='latest', save it without";
      }
      throw FileErrors.of(
          "damaged-file",
          "the HDF5 is damaged, or of a kind that is not read"
              + (words.isEmpty() ? "" : ": " + words));
    }
  }

  private void listGroup(Group group, VariableName name) throws IOException {
    if (!groupsSeen.add(group.getAddress())) {
      return;
    }
    listAttributes(group, name);
    for (Node child : group.getChildren().values()) {
      // MATLAB keeps the entries of cells in a group of its own.
      if (!(matlab && child.getName().startsWith("#"))) {
        listNode(child, name, name.child(matlab ? "." : "/", child.getName()));
      }
    }
  }

  private void listNode(Node node, VariableName parent, VariableName name) throws IOException {
    listing.visit(name);
    try {
      guarded(
          () -> {
            Node target = node instanceof SoftLink link ? within(link) : node;
            if (target == null || target.isLink()) {
              listing.add(
                  Variable.unreadable(
                      name,
                      new long[0],
                      "links to something that is not in this file, and no other is opened"));
            } else if (target instanceof DatasetBase dataset) {
              listAttributes(dataset, parent);
              listDataset(dataset, name);
            } else if (target instanceof Group group && !node.isLink()) {
              listGroup(group, name);
            }
            return name;
          });
    } catch (RejectedException e) {
      listing.add(Variable.unlisted(name, String.valueOf(e.getMessage())));
    }
  }

  /** Resolves a soft link, provided that its path passes through no other link. */
  private @Nullable Node within(SoftLink link) {
    Node node = link.getTargetPath().startsWith("/") ? file : link.getParent();
    for (String part : link.getTargetPath().split("/", -1)) {
      if (!part.isEmpty()) {
        node = node instanceof Group group ? group.getChild(part) : null;
      }
    }
    return node;
  }

  private void listDataset(DatasetBase dataset, VariableName name) throws IOException {
    int[] sizes = dataset.getDimensions();
    long[] shape =
        IntStream.range(0, sizes.length)
            .mapToLong(k -> sizes[matlab ? sizes.length - 1 - k : k])
            .toArray();
    DataType type = dataset.getDataType();
    String matlabClass = text(dataset, "MATLAB_class");
    if (dataset.getSize() == 0 || dataset.getAttribute("MATLAB_empty") != null) {
      listing.add(Variable.unreadable(name, new long[] {0}, "is empty"));
    } else if (matlab && type instanceof Reference && type.getSize() == Long.BYTES) {
      NumericArray.checkedCount(shape, true);
      ByteBuffer addresses = ByteBuffer.wrap(bytes(dataset)).order(ByteOrder.LITTLE_ENDIAN);
      for (int n = 1; addresses.hasRemaining(); n++) {
        listNode(
            file.getNodeByAddress(addresses.getLong()),
            name,
            entry(name, n, matlabClass.equals("cell")));
      }
    } else if (members(type).isEmpty()
        || !matlabClass.matches("|double|single|logical|u?int\\d+")) {
      listing.add(Variable.unreadable(name, shape, VariableCollector.NOT_NUMBERS));
    } else {
      PackedArray.Bytes data = () -> new ByteArrayInputStream(guarded(() -> bytes(dataset)));
      new PackedArray(shape, matlab, type.getSize(), members(type), data)
          .variables(name.withUnit(text(dataset, "units") + text(dataset, "unit")))
          .forEach(listing::add);
    }
  }

  /** A struct array is stored field by field, so the entry's number belongs before the field. */
  private static VariableName entry(VariableName name, int number, boolean cell) {
    if (cell || name.scope().isEmpty()) {
      return name.entry(number, true);
    }
    String struct = name.text().substring(0, name.text().length() - name.leaf().length() - 1);
    return new VariableName(struct, name.scope(), "", "")
        .entry(number, false)
        .child(".", name.leaf());
  }

  /**
   * Lists numeric attributes too, since a speed or a frequency is stored in an attribute as often
   * as in a dataset.
   */
  private void listAttributes(Node node, VariableName scope) {
    for (Attribute attribute : node.getAttributes().values()) {
      if (attribute instanceof AttributeImpl stored
          && !attribute.isEmpty()
          && AuxiliaryVariable.isNamed(Label.of(attribute.getName()))
          && !members(stored.getDataType()).isEmpty()) {
        long[] shape = Arrays.stream(attribute.getDimensions()).asLongStream().toArray();
        byte[] bytes = copy(attribute.getBuffer(), attribute.getSizeInBytes());
        new PackedArray(
                shape,
                false,
                stored.getDataType().getSize(),
                members(stored.getDataType()),
                () -> new ByteArrayInputStream(bytes))
            .variables(scope.child("/", attribute.getName()))
            .forEach(listing::add);
      }
    }
  }

  private static byte[] bytes(DatasetBase dataset) throws IOException {
    if (dataset.isEmpty()) {
      throw FileErrors.of(
          "wrong-shape", FileErrors.quoted(dataset.getName()) + " was never written");
    }
    return dataset instanceof ChunkedDatasetBase chunked
        ? new Hdf5Chunks(chunked).joined()
        : copy(dataset.getDataBuffer(), dataset.getSizeInBytes());
  }

  private static byte[] copy(ByteBuffer buffer, long declared) {
    if (buffer.remaining() < declared) {
      throw FileErrors.damaged("an array does not fill its shape");
    }
    byte[] bytes = new byte[(int) declared];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }

  private static List<Member> members(DataType type) {
    List<Member> members = new ArrayList<>();
    if (type instanceof CompoundDataType compound) {
      compound
          .getMembers()
          .forEach(m -> addNumber(m.getName(), m.getOffset(), m.getDataType(), members));
    } else {
      addNumber("", 0, type, members);
    }
    return members;
  }

  private static void addNumber(String name, int offset, DataType type, List<Member> members) {
    if (type instanceof FloatingPoint real) {
      members.add(
          new Member(name, offset, new NumberType('f', real.getSize(), real.getByteOrder())));
    } else if (type instanceof FixedPoint whole
        && whole.getBitPrecision() == 8L * whole.getSize()) {
      char kind = whole.isSigned() ? 'i' : 'u';
      members.add(
          new Member(name, offset, new NumberType(kind, whole.getSize(), whole.getByteOrder())));
    }
  }

  /** A short text attribute, or "". */
  private static String text(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    if (attribute == null
        || attribute.getSize() != 1
        || attribute.getSizeInBytes() > MAX_TEXT_BYTES
        || attribute.getJavaType() != String.class) {
      return "";
    }
    Object text = attribute.getData();
    return text instanceof String[] several ? several[0] : String.valueOf(text);
  }
}
