package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The broker's certificate authority is replaced under running services. */
@Tag("slow")
class CaReplacementIT {
  private static final int BURST = 60;

  @TempDir private Path folder;

  @Test
  void theServicesRecoverWithoutARestartAndLoseNothing() throws Exception {
    try (SecuredBroker broker = new SecuredBroker(folder);
        Fleet fleet = broker.fleet(folder);
        KafkaProducer<byte[], byte[]> producer = broker.plainAccess().producer();
        Workload work = new Workload(broker.plainAccess(), producer, false)) {
      // As Strimzi does, publish the next CA as ca.crt while the broker still has the old one.
      Path old = Files.move(broker.certificate, broker.certificate.resolveSibling("ca-old.crt"));
      Files.writeString(broker.certificate, broker.newKey());
      List<Child> services = broker.startServices(fleet);
      work.publish(BURST);
      broker.restart();
      Files.delete(old);
      work.publish(BURST);
      work.awaitAll();

      // The worse order: the broker changes first, and the mounted Secret follows late.
      String next = broker.newKey();
      work.publish(BURST);
      broker.restart();
      work.publish(BURST);
      for (Child service : services) {
        Child.await(service::toString, () -> health(service).body().contains("TLS handshake"));
      }
      Files.writeString(broker.certificate, next);
      work.awaitAll();

      assertThat(Walk.start(broker.plainAccess(), "loop", 3e9, 2, Duration.ZERO).join()).hasSize(2);
      String console = Fleet.url(services.get(services.size() - 1));
      assertThat(Fleet.get(console + "/api/reports/s" + (4 * BURST - 1) + "?wait=30").statusCode())
          .isEqualTo(200);
      for (Child service : services) {
        Child.await(() -> health(service).body(), () -> health(service).statusCode() == 200);
      }
    }
  }

  private static HttpResponse<String> health(Child service) {
    return Fleet.get(Fleet.url(service) + "/q/health");
  }
}
