package capa.events;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Names as users write them. */
public final class Names {
  private static final double MAX_DIFFERENCE = 1.0 / 3;
  private static final int MIN_PREFIX = 3;

  private Names() {}

  /** A constant's name in lower case with hyphens. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The known name that was probably meant, if there is one. It differs in at most one letter of
   * three, or one of the two is the other cut short.
   */
  static Optional<String> probablyMeant(String name, List<String> known) {
    return known.stream()
        .filter(candidate -> difference(name, candidate) <= MAX_DIFFERENCE)
        .min(Comparator.comparingDouble(candidate -> difference(name, candidate)));
  }

  /** What to tell a user who has written an unknown field. */
  static String hint(String name, List<String> known) {
    return probablyMeant(name, known)
        .map(meant -> "did you mean \"" + meant + "\"?")
        .orElse("the fields here are " + String.join(", ", known));
  }

  /** What to call a value that is of the wrong kind. */
  static String describe(Object value) {
    if (value instanceof List<?> list) {
      return "a list of " + list.size();
    }
    if (value instanceof Map) {
      return "an object";
    }
    String text = Field.shorten(value.toString());
    return value instanceof String ? "\"" + text + "\"" : text;
  }

  /** The share of the letters that differ, whatever their case and the marks between words. */
  private static double difference(String name, String candidate) {
    String typed = name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    String lower = candidate.toLowerCase(Locale.ROOT);
    double share = (double) editDistance(typed, lower) / Math.max(typed.length(), lower.length());
    boolean abbreviated =
        Math.min(typed.length(), lower.length()) >= MIN_PREFIX
            && (lower.startsWith(typed) || typed.startsWith(lower));
    return abbreviated ? share * MAX_DIFFERENCE : share;
  }

  /** The Levenshtein distance, in which two swapped neighbours count as one edit. */
  private static int editDistance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    Arrays.setAll(edits[0], j -> j);
    for (int i = 1; i <= from.length(); i++) {
      edits[i][0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
