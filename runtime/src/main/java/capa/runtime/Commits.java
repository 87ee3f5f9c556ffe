package capa.runtime;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** How far each partition of a consumer may be committed: never past an unanswered record. */
final class Commits {
  private final Map<TopicPartition, Place> places = new HashMap<>();

  private static final class Place {
    private final NavigableSet<Long> unanswered = new TreeSet<>();
    private long next = -1;
    private long sent = -1;
  }

  /** Notes a record, and gives the action that marks it as answered, from any thread. */
  synchronized Runnable take(TopicPartition partition, long offset) {
    Place place = place(partition);
    place.unanswered.add(offset);
    place.next = offset + 1;
    return () -> answer(place, offset);
  }

  /** Notes the consumer's position, which is also past any transaction's markers. */
  synchronized void reach(TopicPartition partition, long position) {
    place(partition).next = position;
  }

  /** The offsets to commit: all that are known, or those that have moved since the last call. */
  synchronized Map<TopicPartition, OffsetAndMetadata> due(boolean all) {
    Map<TopicPartition, OffsetAndMetadata> due = new HashMap<>();
    places.forEach(
        (partition, place) -> {
          long offset = place.unanswered.isEmpty() ? place.next : place.unanswered.first();
          if (offset >= 0 && (all || offset != place.sent)) {
            place.sent = offset;
            due.put(partition, new OffsetAndMetadata(offset));
          }
        });
    return due;
  }

  /** Makes every offset due again, after a commit that failed. */
  synchronized void resend() {
    places.values().forEach(place -> place.sent = -1);
  }

  synchronized boolean hasUnanswered(TopicPartition partition) {
    Place place = places.get(partition);
    return place != null && !place.unanswered.isEmpty();
  }

  /** Late answers to these partitions' records will commit nothing. */
  synchronized void forget(Collection<TopicPartition> partitions) {
    partitions.forEach(places::remove);
  }

  private Place place(TopicPartition partition) {
    return places.computeIfAbsent(partition, key -> new Place());
  }

  private synchronized void answer(Place place, long offset) {
    place.unanswered.remove(offset);
  }
}
