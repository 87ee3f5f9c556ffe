package capa.events;

import capa.scenario.Notice;
import java.util.HexFormat;

/** Escapes users' text, so that it cannot control a terminal or break a table's row. */
public final class Printable {
  private Printable() {}

  /** Spells out control and formatting characters. */
  public static String text(String text) {
    StringBuilder shown = new StringBuilder();
    for (char c : text.toCharArray()) {
      boolean acts = Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
      shown.append(acts ? "\\u" + HexFormat.of().toHexDigits(c) : c);
    }
    return shown.toString();
  }

  public static String notice(Notice notice) {
    return text((notice.field().isEmpty() ? "" : notice.field() + ": ") + notice.message());
  }
}
