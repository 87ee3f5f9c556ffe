package capa.service.console;

import java.util.Comparator;

/** Where a record lies. Places sort by time, in the same order on every replica. */
record Place(long time, int partition, long offset) implements Comparable<Place> {
  private static final Comparator<Place> ORDER =
      Comparator.comparingLong(Place::time)
          .thenComparingInt(Place::partition)
          .thenComparingLong(Place::offset);

  static Place ofCursor(String cursor) {
    if (!cursor.matches("-?\\d{1,18}_\\d{1,9}_\\d{1,18}")) {
      throw new Refusal(400, "wrong-type", "after", "must be taken from an earlier page's next");
    }
    String[] parts = cursor.split("_", -1);
    return new Place(
        Long.parseLong(parts[0]), Integer.parseInt(parts[1]), Long.parseLong(parts[2]));
  }

  String cursor() {
    return time + "_" + partition + "_" + offset;
  }

  /** Within a partition the offsets decide, since the writers' clocks may differ. */
  boolean follows(Place other) {
    return partition == other.partition ? offset > other.offset : compareTo(other) > 0;
  }

  @Override
  public int compareTo(Place other) {
    return ORDER.compare(this, other);
  }
}
