package capa.events;

import capa.scene.SnapshotOrder;
import capa.scene.Timing;
import java.util.Map;

/** Reads and writes {@code timing}. */
final class TimingFields {
  private enum Carrier {
    UNKNOWN,
    KNOWN
  }

  private TimingFields() {}

  static Timing read(Field field, boolean oneWay) {
    field.only("interval", "order", "carrier");
    Field carrier = field.get("carrier");
    if (!oneWay && carrier.isPresent()) {
      carrier.reject(
          "does-not-apply", "is for link: one-way; on a round trip the carrier is the radar's own");
    }
    return new Timing(
        field
            .require("interval", "is missing; give the time from one pulse to the next")
            .number(Quantity.TIME, 1),
        field
            .get("order")
            .optional(order -> order.choice(SnapshotOrder.values(), SnapshotOrder.IN_TURN)),
        carrier.choice(Carrier.values(), Carrier.UNKNOWN) == Carrier.KNOWN);
  }

  static Map<String, Object> write(Timing timing) {
    return TreeWriter.object(
        "interval",
        timing.interval(),
        "order",
        timing.order(),
        "carrier",
        timing.carrierKnown() ? Carrier.KNOWN : null);
  }
}
