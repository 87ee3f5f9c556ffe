package capa.files;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one of its arrays, before any of it is read.
 *
 * @param problem why it cannot be read, or null if it can
 */
@SuppressWarnings("ArrayRecordComponent")
record Variable(
    VariableName name, long[] shape, boolean complex, @Nullable String problem, Loader loader) {

  /**
   * The start of the problem's text for a container that may hold the echo, but could not be
   * opened.
   */
  static final String UNLISTED = "could not be looked into";

  /** Reads the values. */
  interface Loader {
    NumericArray load() throws IOException;
  }

  static Variable of(VariableName name, long[] shape, boolean complex, Loader loader) {
    return NumericArray.count(shape) < 1
        ? unreadable(name, shape, "is empty")
        : new Variable(name, shape, complex, null, loader);
  }

  static Variable unreadable(VariableName name, long[] shape, String problem) {
    return new Variable(
        name,
        shape,
        false,
        problem,
        () -> {
          throw FileErrors.of("wrong-type", quoted(name) + " " + problem);
        });
  }

  static Variable unlisted(VariableName name, String cause) {
    return unreadable(name, new long[0], UNLISTED + ": " + cause);
  }

  boolean isReal() {
    return problem == null && !complex;
  }

  /** The shape without its axes of length 1. */
  long[] squeezedShape() {
    return Arrays.stream(shape).filter(size -> size != 1).toArray();
  }

  NumericArray load() throws IOException {
    return loader.load();
  }

  String quoted() {
    return quoted(name);
  }

  private static String quoted(VariableName name) {
    return name.text().isEmpty() ? "the array" : FileErrors.quoted(name.text());
  }
}
