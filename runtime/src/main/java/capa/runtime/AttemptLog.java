package capa.runtime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Counts the attempts at a long job that began and never ended, which means that their process
 * died. The counts are the commit metadata of a consumer group that has no members, so they outlive
 * the process and follow the job to another replica.
 */
final class AttemptLog {
  private static final Logger LOG = Logger.getLogger(AttemptLog.class);

  private final Supplier<Map<TopicPartition, OffsetAndMetadata>> read;
  private final Consumer<Map<TopicPartition, OffsetAndMetadata>> write;
  private final Set<ConsumerRecord<?, ?>> running = ConcurrentHashMap.newKeySet();

  /** A partition's metadata lists an offset once for each attempt, as in {@code 3,7,7}. */
  AttemptLog(
      Supplier<Map<TopicPartition, OffsetAndMetadata>> read,
      Consumer<Map<TopicPartition, OffsetAndMetadata>> write) {
    this.read = read;
    this.write = write;
  }

  int unfinished(ConsumerRecord<?, ?> record) {
    return update(record, (offsets, own) -> false);
  }

  void begin(ConsumerRecord<?, ?> record) {
    running.add(record);
    update(record, List::add);
  }

  void end(ConsumerRecord<?, ?> record) {
    update(record, (offsets, own) -> offsets.removeIf(own::equals));
    running.remove(record);
  }

  /** Ends every attempt, since an orderly stop is not the fault of the jobs that it interrupts. */
  void endAll() {
    running.forEach(this::end);
  }

  /** Returns the new count. Without the log the work goes on, and only this guard is lost. */
  private synchronized int update(
      ConsumerRecord<?, ?> record, BiPredicate<List<String>, String> change) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    String own = Long.toString(record.offset());
    try {
      String text = read.get().getOrDefault(partition, new OffsetAndMetadata(0)).metadata();
      List<String> offsets = new ArrayList<>(text.isEmpty() ? List.of() : List.of(text.split(",")));
      if (change.test(offsets, own)) {
        write.accept(Map.of(partition, new OffsetAndMetadata(0, String.join(",", offsets))));
      }
      return Collections.frequency(offsets, own);
    } catch (BrokerException e) {
      LOG.warnf("Cannot count the attempts at a job of %s. %s", partition, e.getMessage());
      return 0;
    }
  }
}
