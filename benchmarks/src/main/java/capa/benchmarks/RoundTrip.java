package capa.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import capa.events.Json;
import capa.runtime.DaemonThreads;
import capa.runtime.Job;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Times one message at a time from publication to answer, either through capa or through four plain
 * clients that only pass it on. Its argument is the broker's address, and it reads one JSON request
 * from each line of its input.
 */
public final class RoundTrip {
  private static final int HOPS = 4;

  /** This is as many partitions as {@code capa up} gives its own topics. */
  private static final int PARTITIONS = 6;

  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final Map<String, Object> settings;

  private RoundTrip(String servers) {
    settings = Map.of("bootstrap.servers", servers, "linger.ms", 0, "acks", "all");
  }

  public static void main(String[] arguments)
      throws IOException, InterruptedException, ExecutionException {
    new RoundTrip(arguments[0]).serve();
  }

  private void serve() throws IOException, InterruptedException, ExecutionException {
    startChain();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (KafkaProducer<byte[], byte[]> producer = producer();
        KafkaConsumer<byte[], byte[]> reports = reader("capa.reports");
        KafkaConsumer<byte[], byte[]> relayed = reader("chain." + HOPS)) {
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        Map<?, ?> request = (Map<?, ?>) Json.parse(line.getBytes(UTF_8));
        boolean chain = "chain".equals(request.get("task"));
        byte[] scenario = Json.write(requireNonNull(request.get("scenario")));
        byte[] key = UUID.randomUUID().toString().getBytes(UTF_8);
        long start = System.nanoTime();
        producer.send(new ProducerRecord<>(chain ? "chain.0" : "capa.scenarios", key, scenario));
        byte[] answer = (chain ? relayed : reports).poll(TIMEOUT).iterator().next().value();
        System.out.println(
            "{\"seconds\":"
                + Job.secondsSince(start)
                + ",\"answer\":"
                + new String(answer, UTF_8)
                + "}");
      }
    }
  }

  private void startChain() throws InterruptedException, ExecutionException {
    try (Admin admin = Admin.create(settings)) {
      admin
          .createTopics(
              IntStream.rangeClosed(0, HOPS)
                  .mapToObj(hop -> new NewTopic("chain." + hop, PARTITIONS, (short) 1))
                  .toList())
          .all()
          .get();
    }
    for (int hop = 0; hop < HOPS; hop++) {
      KafkaConsumer<byte[], byte[]> input = reader("chain." + hop);
      KafkaProducer<byte[], byte[]> output = producer();
      String next = "chain." + (hop + 1);
      new DaemonThreads("relay")
          .newThread(
              () -> {
                while (true) {
                  input
                      .poll(TIMEOUT)
                      .forEach(
                          record ->
                              output.send(
                                  new ProducerRecord<>(next, record.key(), record.value())));
                }
              })
          .start();
    }
  }

  private KafkaProducer<byte[], byte[]> producer() {
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private KafkaConsumer<byte[], byte[]> reader(String topic) {
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(
        IntStream.range(0, PARTITIONS)
            .mapToObj(partition -> new TopicPartition(topic, partition))
            .toList());
    consumer.assignment().forEach(consumer::position);
    return consumer;
  }
}
