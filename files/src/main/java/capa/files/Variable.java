package capa.files;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one of its arrays, before any of it is read.
 *
 * @param flaw why it cannot be read, if it cannot
 */
@SuppressWarnings("ArrayRecordComponent")
record Variable(
    VariableName name, long[] shape, boolean complex, @Nullable String flaw, Loader loader) {

  /** How the flaw begins of something that may hold the echo, but could not be looked into. */
  static final String UNLISTED = "could not be looked into";

  /** Reads the values. */
  interface Loader {
    NumericArray load() throws IOException;
  }

  static Variable of(VariableName name, long[] shape, boolean complex, Loader loader) {
    return NumericArray.count(shape) < 1
        ? flawed(name, shape, "is empty")
        : new Variable(name, shape, complex, null, loader);
  }

  static Variable flawed(VariableName name, long[] shape, String flaw) {
    return new Variable(
        name,
        shape,
        false,
        flaw,
        () -> {
          throw FileFault.of("wrong-type", quoted(name) + " " + flaw);
        });
  }

  static Variable unlisted(VariableName name, String cause) {
    return flawed(name, new long[0], UNLISTED + ": " + cause);
  }

  boolean isReal() {
    return flaw == null && !complex;
  }

  /** The shape without its axes of length 1. */
  long[] longAxes() {
    return Arrays.stream(shape).filter(size -> size != 1).toArray();
  }

  NumericArray load() throws IOException {
    return loader.load();
  }

  String quoted() {
    return quoted(name);
  }

  private static String quoted(VariableName name) {
    return name.text().isEmpty() ? "the array" : FileFault.quoted(name.text());
  }
}
