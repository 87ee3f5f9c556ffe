package capa.files;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What an axis of an echo runs over. */
enum EchoAxis {
  FREQUENCY,
  SNAPSHOT,
  X,
  Y,
  ELEMENT,
  CHANNEL,
  TX,
  RX,
  /** The real and the imaginary part, in an array of real numbers. */
  IQ;

  /** The axis with this name, in the singular or the plural. */
  static EchoAxis of(String name) {
    String singular =
        name.strip().toLowerCase(Locale.ROOT).replaceFirst("ies$", "y").replaceFirst("s$", "");
    return Arrays.stream(values())
        .filter(axis -> axis.toString().equals(singular))
        .findFirst()
        .orElseThrow(
            () ->
                FileErrors.of(
                    "unknown-value",
                    "--axes has "
                        + FileErrors.quoted(name)
                        + ", which is none of "
                        + list(List.of(values()))));
  }

  static String list(List<EchoAxis> axes) {
    return axes.stream().map(EchoAxis::toString).collect(Collectors.joining(","));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
