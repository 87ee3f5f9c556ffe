package capa.files;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.util.Locale;

/** The errors of a file's content. They name no field: the caller knows what the file was for. */
public final class FileFault {
  private FileFault() {}

  public static RejectedException of(String code, String message) {
    return new RejectedException(new Notice(code, "", message));
  }

  static RejectedException truncated(String detail) {
    return of("truncated-file", "the file is cut short: " + detail);
  }

  static RejectedException damaged(String detail) {
    return of("damaged-file", "the file is damaged: " + detail);
  }

  /** An array that takes more bytes than its file could hold, however well compressed. */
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
