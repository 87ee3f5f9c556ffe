package capa.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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
      return List.of(Variable.of(name, shape, false, () -> load(first, null)));
    }
    if (members.size() == 2
        && first.name.matches("r|real")
        && members.get(1).name.matches("i|imag")) {
      return List.of(Variable.of(name, shape, true, () -> load(first, members.get(1))));
    }
    return members.stream()
        .map(
            member ->
                Variable.of(name.child(".", member.name), shape, false, () -> load(member, null)))
        .toList();
  }

  private NumericArray load(Member re, @Nullable Member im) throws IOException {
    if (NumericArray.checkedCount(shape, im != null) * (double) entryBytes > MAX_BYTES) {
      throw FileErrors.of("too-large", "an array's records take more than 256 MB");
    }
    try (InputStream in = bytes.open()) {
      ByteSource source = new ByteSource(in, ByteOrder.LITTLE_ENDIAN);
      NumericArray array = NumericArray.allocate(shape, im != null);
      for (int n = 0; n < array.re().length; n++) {
        ByteBuffer entry = source.next(entryBytes);
        int index = columnMajor ? array.fromFortranOrder(n) : n;
        array.re()[index] = re.type.get(entry, entry.position() + re.offset);
        if (im != null) {
          array.im()[index] = im.type.get(entry, entry.position() + im.offset);
        }
        source.skip(entryBytes);
      }
      return array;
    }
  }
}
