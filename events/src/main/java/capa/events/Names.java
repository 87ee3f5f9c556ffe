package capa.events;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Names as users write them. */
public final class Names {
  private Names() {}

  /** A constant's name in lower case with hyphens. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The known name with the least Levenshtein distance for its length. A name that is a prefix of
   * the other is preferred.
   */
  static String nearest(String name, List<String> known) {
    String typed = name.toLowerCase(Locale.ROOT);
    String nearest = known.get(0);
    double least = Double.MAX_VALUE;
    for (String candidate : known) {
      String lower = candidate.toLowerCase(Locale.ROOT);
      double score = (double) levenshtein(typed, lower) / Math.max(typed.length(), lower.length());
      if (lower.startsWith(typed) || typed.startsWith(lower)) {
        score /= 2;
      }
      if (score < least) {
        least = score;
        nearest = candidate;
      }
    }
    return nearest;
  }

  private static int levenshtein(String from, String to) {
    int[] row = new int[to.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
