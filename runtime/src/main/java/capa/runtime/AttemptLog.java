package capa.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Counts the attempts at a long job that began and never ended, which means that their process
 * died. The counts are the commit metadata of a consumer group that has no members, so they outlive
 * the process and follow the job to another replica.
 */
final class AttemptLog {
  private static final Logger LOG = Logger.getLogger(AttemptLog.class);

  private final Function<TopicPartition, String> read;
  private final BiConsumer<TopicPartition, String> write;
  private final Set<ConsumerRecord<?, ?>> running = ConcurrentHashMap.newKeySet();

  /** The functions get and set a partition's text, which has the form {@code offset=count,...}. */
  AttemptLog(Function<TopicPartition, String> read, BiConsumer<TopicPartition, String> write) {
    this.read = read;
    this.write = write;
  }

  int unfinished(ConsumerRecord<?, ?> record) {
    return update(record, count -> count);
  }

  void begin(ConsumerRecord<?, ?> record) {
    running.add(record);
    update(record, count -> count + 1);
  }

  void end(ConsumerRecord<?, ?> record) {
    update(record, count -> 0);
    running.remove(record);
  }

  /** Ends every attempt, since an orderly stop is not the fault of the jobs that it interrupts. */
  void endAll() {
    running.forEach(this::end);
  }

  /** Returns the earlier count. Without the log the work goes on, and only this guard is lost. */
  private synchronized int update(ConsumerRecord<?, ?> record, IntUnaryOperator change) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    String key = record.offset() + "=";
    try {
      List<String> entries = new ArrayList<>();
      int before = 0;
      for (String entry : read.apply(partition).split(",", -1)) {
        if (entry.matches(key + "\\d{1,9}")) {
          before = Integer.parseInt(entry.substring(key.length()));
        } else if (!entry.isEmpty()) {
          entries.add(entry);
        }
      }
      int after = change.applyAsInt(before);
      if (after > 0) {
        entries.add(key + after);
      }
      if (after != before) {
        write.accept(partition, String.join(",", entries));
      }
      return before;
    } catch (BrokerException e) {
      LOG.warnf("Cannot count the attempts at a job of %s. %s", partition, e.getMessage());
      return 0;
    }
  }
}
