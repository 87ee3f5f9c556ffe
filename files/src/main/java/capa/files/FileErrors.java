package capa.files;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.util.Locale;

/**
 * Makes the errors for a file's content. They name no field, because only the caller knows what the
 * file was for.
 */
public final class FileErrors {
  private FileErrors() {}

  public static RejectedException of(String code, String message) {
    return new RejectedException(new Notice(code, "", message));
  }

  static RejectedException truncated(String detail) {
    return of("truncated-file", "the file is cut short: " + detail);
  }

  static RejectedException damaged(String detail) {
    return of("damaged-file", "the file is damaged: " + detail);
  }

  /**
   * The error for an array that declares more bytes than its file could hold, however well it were
   * compressed.
   */
  static RejectedException overstated(long[] shape, double needed, double available) {
    return truncated(
        String.format(
            Locale.ROOT,
            "the shape %s needs %.0f bytes, but there are at most %.0f",
            NumericArray.describe(shape),
            needed,
            available));
  }

  static String quoted(String text) {
    return "\"" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "\"";
  }
}
