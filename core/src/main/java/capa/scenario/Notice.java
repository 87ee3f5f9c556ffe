package capa.scenario;

import java.util.Locale;

/**
 * An error or a warning.
 *
 * @param code a stable name for programs, in lower case with hyphens
 * @param field the path of the scenario's field, such as {@code targets[1].position}
 * @param message the cause and, where there is one, the remedy
 */
public record Notice(String code, String field, String message) {
  /** A notice whose message is formatted the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static Notice of(String code, String field, String format, Object... arguments) {
    return new Notice(code, field, String.format(Locale.ROOT, format, arguments));
  }
}
