package capa.files;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one of its arrays, before any of it is read.
 *
 * @param flaw why it cannot be an echo, if it cannot
 */
@SuppressWarnings("ArrayRecordComponent")
record Variable(String name, long[] shape, @Nullable String flaw) {
  static final String NOT_COMPLEX =
      "holds real numbers, but an echo is complex; was its imaginary part dropped?";

  /**
   * The named variable, or else the one called echo, or else the only complex one with two axes.
   */
  static Variable choose(List<Variable> all, @Nullable String wanted) {
    List<Variable> matches =
        all.stream().filter(v -> v.name.equals(wanted == null ? "echo" : wanted)).toList();
    if (wanted == null && matches.isEmpty()) {
      matches =
          all.size() == 1
              ? all
              : all.stream()
                  .filter(
                      v ->
                          v.flaw == null
                              && Arrays.stream(v.shape).filter(size -> size > 1).count() > 1)
                  .toList();
    }
    if (matches.size() == 1) {
      return matches.get(0).usable();
    }
    String problem =
        wanted != null
            ? "has no variable " + FileFault.quoted(wanted)
            : matches.isEmpty()
                ? "has no complex array with two or more axes"
                : "has several complex arrays; choose one with --variable";
    String names =
        all.stream()
            .limit(20)
            .map(v -> FileFault.quoted(v.name) + " " + NumericArray.describe(v.shape))
            .collect(Collectors.joining(", "));
    throw FileFault.of(
        "which-variable",
        "the file " + problem + ". It holds " + (all.isEmpty() ? "nothing" : names));
  }

  Variable usable() {
    if (flaw != null) {
      throw FileFault.of(
          "wrong-type", (name.isEmpty() ? "the array" : FileFault.quoted(name)) + " " + flaw);
    }
    return this;
  }
}
