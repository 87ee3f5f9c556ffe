package capa.events;

import capa.scenario.Notice;
import java.util.LinkedHashMap;
import java.util.Map;

/** The wire form of events and reports: one line of JSON that starts with its version. */
public final class Events {
  /** The version of every format in this package. Fields may be added within a version. */
  public static final int VERSION = 1;

  private Events() {}

  public static byte[] encode(Event event) {
    Map<Object, Object> tree = new LinkedHashMap<>();
    tree.put("version", VERSION);
    tree.put("id", event.id());
    tree.putAll((Map<?, ?>) TreeWriter.write(event));
    return Json.write(tree);
  }

  /**
   * Reads what {@link #encode} wrote, or throws a {@link MalformedException}. Skips unknown fields.
   */
  public static <T extends Event> T decode(byte[] bytes, Class<T> type) {
    return decode(bytes, type, false);
  }

  /** The same for a service, which must refuse an unknown field, since it may change the result. */
  public static <T extends Event> T decodeStrictly(byte[] bytes, Class<T> type) {
    return decode(bytes, type, true);
  }

  private static <T extends Event> T decode(byte[] bytes, Class<T> type, boolean strict) {
    Field root = Field.root(Json.parse(bytes));
    root.require("version");
    ScenarioFields.checkVersion(root);
    T event = root.errors().isEmpty() ? new TreeReader(strict).root(root, type) : null;
    if (event == null) {
      Notice first = root.errors().get(0);
      throw new MalformedException(
          "not a " + type.getSimpleName() + ": " + (first.field() + " " + first.message()).strip());
    }
    return event;
  }
}
