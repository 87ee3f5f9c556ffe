package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Json;
import capa.runtime.DeadLetter;
import capa.runtime.Topic;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Looks at, and sends again, the records that no service could read. */
@Command(
    name = "dead-letters",
    header = "List or replay the messages that could not be read.",
    description = "Replaying leaves them listed, until the topic's retention removes them.")
final class DeadLettersCommand {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  @Spec private CommandSpec command;

  @Command(
      name = "list",
      sortOptions = false,
      header = "Show each dead letter's name, origin and cause.",
      description = "Its name is PARTITION:OFFSET on the dead-letter topic.")
  int list(
      @Mixin KafkaOptions kafka,
      @Option(
              names = "--json",
              description = "One object a line, with the key and value in Base64.")
          boolean json) {
    PrintWriter out = command.commandLine().getOut();
    long count =
        read(kafka.access(command), letter -> out.println(json ? json(letter) : line(letter)));
    command
        .commandLine()
        .getErr()
        .println(count + (count == 1 ? " dead letter." : " dead letters."));
    return 0;
  }

  @Command(
      name = "replay",
      sortOptions = false,
      header = "Publish dead letters again, unchanged, on the topics that they came from.",
      description = "One that is still unreadable becomes a new dead letter.")
  int replay(
      @Mixin KafkaOptions kafka,
      @Option(names = "--all", description = "Replay every one.") boolean all,
      @Parameters(paramLabel = "NAME", arity = "0..*", description = "PARTITION:OFFSET, as listed.")
          @Nullable List<String> names) {
    if (all == (names != null)) {
      throw new ParameterException(
          command.subcommands().get("replay"), "Give either the names of dead letters, or --all.");
    }
    KafkaAccess access = kafka.access(command);
    Set<String> missing = new TreeSet<>(names == null ? List.of() : names);
    // The origin is only a header, which anyone who may write a dead letter can choose.
    List<String> topics =
        Arrays.stream(Topic.values())
            .filter(topic -> topic != Topic.DEAD_LETTERS)
            .map(access::name)
            .toList();
    List<String> refusals = new ArrayList<>();
    try (KafkaProducer<byte[], byte[]> producer = connect(access)) {
      read(
          access,
          letter -> {
            if (all || missing.remove(letter.name())) {
              if (!letter.isWhole()) {
                refusals.add(letter.name() + " holds only a part of its record, or none.");
              } else if (!topics.contains(letter.topic())) {
                refusals.add(letter.name() + " does not come from one of this system's topics.");
              } else if (Topic.of(letter.topic()) == Topic.TRACK_STATES) {
                refusals.add(letter.name() + " is a loop's state, which only a tracker may write.");
              } else {
                send(access, producer, letter);
              }
            }
          });
    }
    PrintWriter err = command.commandLine().getErr();
    missing.forEach(name -> err.println("capa: There is no dead letter " + name + "."));
    refusals.forEach(refusal -> err.println("capa: " + refusal));
    return missing.isEmpty() && refusals.isEmpty() ? 0 : 2;
  }

  private static KafkaProducer<byte[], byte[]> connect(KafkaAccess access) {
    try {
      return access.producer();
    } catch (KafkaException e) {
      throw access.explain(e);
    }
  }

  private void send(KafkaAccess access, KafkaProducer<byte[], byte[]> producer, DeadLetter letter) {
    try {
      producer.send(letter.original()).get();
    } catch (ExecutionException | InterruptedException e) {
      throw access.explain(e);
    }
    command.commandLine().getOut().println("Replayed " + letter.name() + " to " + letter.topic());
  }

  /** Visits those that exist now, so that a replay never meets its own results. */
  private static long read(KafkaAccess access, Consumer<DeadLetter> visitor) {
    long count = 0;
    try (KafkaConsumer<byte[], byte[]> consumer = access.consumer(Topic.DEAD_LETTERS)) {
      Map<TopicPartition, Long> ends =
          new TreeMap<>(Comparator.comparingInt(TopicPartition::partition));
      ends.putAll(consumer.endOffsets(consumer.assignment()));
      for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
        consumer.assign(List.of(end.getKey()));
        long lastReceived = System.nanoTime();
        while (consumer.position(end.getKey()) < end.getValue()) {
          for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
            if (record.offset() < end.getValue()) {
              visitor.accept(new DeadLetter(record));
              count++;
              lastReceived = System.nanoTime();
            }
          }
          if (System.nanoTime() - lastReceived > TIMEOUT.toNanos()) {
            throw new org.apache.kafka.common.errors.TimeoutException();
          }
        }
      }
    } catch (KafkaException e) {
      throw access.explain(e);
    }
    return count;
  }

  private static String line(DeadLetter letter) {
    byte[] value = letter.original().value();
    String line =
        String.join(
            "  ",
            letter.name(),
            letter.time().toString(),
            letter.origin(),
            value == null ? "no value" : value.length + " bytes",
            letter.cause());
    return line.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  private static String json(DeadLetter letter) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("version", 1);
    fields.put("name", letter.name());
    fields.put("time", letter.time().toString());
    fields.put("origin", letter.origin());
    fields.put("stage", letter.stage());
    fields.put("cause", letter.cause());
    fields.put("key", base64(letter.original().key()));
    fields.put("value", base64(letter.original().value()));
    return new String(Json.write(fields), UTF_8);
  }

  private static Object base64(byte @Nullable [] bytes) {
    return bytes == null ? Json.NULL : Base64.getEncoder().encodeToString(bytes);
  }
}
