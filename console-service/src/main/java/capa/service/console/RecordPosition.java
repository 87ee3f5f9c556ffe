package capa.service.console;

import java.util.Comparator;

/** Where a record lies. Places sort by time, in the same order on every replica. */
record RecordPosition(long time, int partition, long offset) implements Comparable<RecordPosition> {
  private static final Comparator<RecordPosition> ORDER =
      Comparator.comparingLong(RecordPosition::time)
          .thenComparingInt(RecordPosition::partition)
          .thenComparingLong(RecordPosition::offset);

  static RecordPosition ofCursor(String cursor) {
    if (!cursor.matches("-?\\d{1,18}_\\d{1,9}_\\d{1,18}")) {
      throw new HttpProblem(
          400, "wrong-type", "after", "must be taken from an earlier page's next");
    }
    String[] parts = cursor.split("_", -1);
    return new RecordPosition(
        Long.parseLong(parts[0]), Integer.parseInt(parts[1]), Long.parseLong(parts[2]));
  }

  String cursor() {
    return time + "_" + partition + "_" + offset;
  }

  /** Within a partition the offsets decide, since the writers' clocks may differ. */
  boolean follows(RecordPosition other) {
    return partition == other.partition ? offset > other.offset : compareTo(other) > 0;
  }

  @Override
  public int compareTo(RecordPosition other) {
    return ORDER.compare(this, other);
  }
}
