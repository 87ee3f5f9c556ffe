package capa.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An array whose entries lie one after another, as in NumPy and HDF5. An entry is one number, or a
 * record of named ones.
 *
 * @param columnMajor whether the first index runs fastest
 */
@SuppressWarnings("ArrayRecordComponent")
record PackedArray(
    long[] shape, boolean columnMajor, int entryBytes, List<Member> members, Bytes bytes) {

  /** This leaves room for the largest echo in double precision, twice over. */
  private static final double MAX_BYTES = 256e6;

  /** One number within each entry. It has no name if it is the whole entry. */
  record Member(String name, int offset, NumberType type) {}

  /** Opens the entries, having checked that the file can hold them. */
  interface Bytes {
    InputStream open() throws IOException;

    /** The entries as slices of this size, if they lie unpacked in a file of their own. */
    default @Nullable SliceFile inPlace(int sliceBytes) throws IOException {
      return null;
    }
  }

  /** One variable if an entry is a real or a complex number, and otherwise one for each member. */
  List<Variable> variables(VariableName name) {
    boolean readable =
        entryBytes <= ByteSource.BUFFER_BYTES
            && !members.isEmpty()
            && members.stream()
                .allMatch(
                    m ->
                        m.type.isReadable()
                            && m.offset >= 0
                            && m.offset <= entryBytes - m.type.width());
    if (!readable) {
      return List.of(Variable.unreadable(name, shape, "holds numbers of a type that is not read"));
    }
    Member first = members.get(0);
    if (first.name.isEmpty()) {
      return List.of(variable(name, first, null));
    }
    if (members.size() == 2
        && first.name.matches("r|real")
        && members.get(1).name.matches("i|imag")) {
      return List.of(variable(name, first, members.get(1)));
    }
    return members.stream()
        .map(member -> variable(name.child(".", member.name), member, null))
        .toList();
  }

  private Variable variable(VariableName name, Member re, @Nullable Member im) {
    return Variable.of(name, shape, im != null, () -> load(re, im), axis -> slices(axis, re, im));
  }

  private Slices slices(int axis, Member re, @Nullable Member im) throws IOException {
    int sliceBytes = checkedBytes(Slices.without(shape, axis), im != null);
    SliceFile file = rows(axis) == 1 ? bytes.inPlace(sliceBytes) : null;
    if (file != null) {
      return decoded(file, axis, re, im);
    }
    try (InputStream in = bytes.open()) {
      return spooled(new ByteSource(in, ByteOrder.LITTLE_ENDIAN), axis, re, im);
    }
  }

  /** The slices of the entries that a source is about to give. */
  Slices spooled(ByteSource source, int axis, Member re, @Nullable Member im) throws IOException {
    int run = checkedBytes(Slices.without(shape, axis), im != null) / rows(axis);
    return decoded(SliceFile.spooled(source, rows(axis), (int) shape[axis], run), axis, re, im);
  }

  /** The product of the axes that change more slowly than this one. */
  private int rows(int axis) {
    return (int)
        NumericArray.count(
            Arrays.copyOfRange(
                shape, columnMajor ? axis + 1 : 0, columnMajor ? shape.length : axis));
  }

  private Slices decoded(SliceFile file, int axis, Member re, @Nullable Member im) {
    long[] sizes = Slices.without(shape, axis);
    return Slices.owning(
        file,
        index ->
            new PackedArray(
                    sizes,
                    columnMajor,
                    entryBytes,
                    members,
                    () -> new ByteArrayInputStream(file.read(index)))
                .load(re, im));
  }

  private int checkedBytes(long[] sizes, boolean complex) {
    double needed = NumericArray.checkedCount(sizes, complex) * (double) entryBytes;
    if (needed > MAX_BYTES) {
      throw FileErrors.of("too-large", "an array's records take more than 256 MB");
    }
    return (int) needed;
  }

  private NumericArray load(Member re, @Nullable Member im) throws IOException {
    checkedBytes(shape, im != null);
    try (InputStream in = bytes.open()) {
      ByteSource source = new ByteSource(in, ByteOrder.LITTLE_ENDIAN);
      NumericArray array = NumericArray.allocate(shape, im != null);
      int most = ByteSource.BUFFER_BYTES / entryBytes;
      for (int first = 0; first < array.re().length; first += most) {
        int count = Math.min(most, array.re().length - first);
        ByteBuffer entries = source.next(count * entryBytes);
        for (int n = first, at = entries.position(); n < first + count; n++, at += entryBytes) {
          int index = columnMajor ? array.fromFortranOrder(n) : n;
          array.re()[index] = re.type.get(entries, at + re.offset);
          if (im != null) {
            array.im()[index] = im.type.get(entries, at + im.offset);
          }
        }
        source.skip((long) count * entryBytes);
      }
      return array;
    }
  }
}
