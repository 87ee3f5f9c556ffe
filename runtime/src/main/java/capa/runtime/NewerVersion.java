package capa.runtime;

import capa.events.Event;
import capa.events.Events;
import capa.events.Field;
import capa.events.Json;
import capa.events.MalformedException;
import capa.events.TreeReader;
import capa.scenario.Notice;
import java.util.Optional;

/**
 * Tells a message of a later capa from a broken one. Neither is computed, since a field that is
 * ignored could give a wrong number.
 */
public final class NewerVersion {
  public static final String CODE = "newer-version";

  private NewerVersion() {}

  /** The error for an event that has a version, a field or a choice which this capa lacks. */
  public static Optional<Notice> in(byte[] payload, Class<? extends Event> type) {
    Field root;
    try {
      root = Field.root(Json.parse(payload));
    } catch (MalformedException e) {
      return Optional.empty();
    }
    if (root.get("version").wholeNumber(0) > Events.VERSION) {
      return Optional.of(error("version"));
    }
    if (root.get("version").isPresent()) {
      TreeReader.readStrictly(root, type);
    }
    return root.errors().stream()
        .filter(
            error ->
                error.code().startsWith("unknown-") || error.message().startsWith("must be one of"))
        .findFirst()
        .map(error -> error(error.field()));
  }

  private static Notice error(String field) {
    return new Notice(
        CODE,
        field,
        "A later capa wrote "
            + field
            + ", which this service does not know. The work is kept until the service is upgraded.");
  }
}
