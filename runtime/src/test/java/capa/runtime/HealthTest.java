package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;

class HealthTest {
  @Test
  void aConsumerThatHasClosedIsNotPolling() throws IOException {
    try (ServerSocket unused = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      KafkaConsumer<byte[], byte[]> consumer =
          new KafkaConsumer<>(
              Map.of("bootstrap.servers", "127.0.0.1:" + unused.getLocalPort()),
              new ByteArrayDeserializer(),
              new ByteArrayDeserializer());
      assertThat(Health.isPolling(consumer)).isTrue();
      consumer.close();
      assertThat(Health.isPolling(consumer)).isFalse();
    }
  }
}
