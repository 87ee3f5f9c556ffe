package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The services with the manifests' settings and rights, on a broker that demands TLS and SCRAM. */
@Tag("slow")
class SecuredIT {
  private static final String WRONG = "not-the-secret";

  @TempDir private static Path folder;
  private static SecuredBroker broker;

  @BeforeAll
  static void start() throws Exception {
    broker = new SecuredBroker(folder);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void thePipelineRunsWithEachServiceAsItsOwnUser() throws Exception {
    try (Fleet fleet = broker.fleet(folder)) {
      List<Child> services = broker.startServices(fleet);
      Invocation run = run(SecuredBroker.login("capa-client", broker.password), true);
      assertThat(run.status()).as("%s %s", run, services).isZero();
      assertThat(run.lines().get(0).at("/crb/trace").asDouble())
          .isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(1e-3));
      String console = Fleet.url(services.get(services.size() - 1));
      Child.await(
          services::toString,
          () -> Fleet.get(console + "/api/reports/two-targets?wait=5").statusCode() == 200);
      assertThat(twoSteps()).as("%s", services).hasSize(2);
      assertThat(services.toString())
          .doesNotContain(broker.password, "ERROR", "denied", "compression.type");
      // The search after the first step is a look that the tracker designs itself, if it may.
      broker.revokeWriting("capa-tracker", "capa.reports");
      assertThat(twoSteps()).as("%s", services).hasSize(2);
    }
  }

  private List<JsonNode> twoSteps() throws IOException {
    Path truth =
        Files.writeString(
            folder.resolve("truth.csv"), "0,a,-5,0,5\n0,b,5,0,5\n0.05,a,-5,0,5\n0.05,b,5,0,5\n");
    return invoke(
            SecuredBroker.login("capa-client", broker.password), true, "track", "--truth=" + truth)
        .lines();
  }

  @Test
  void aWrongPasswordStopsAServiceWithAClearError() {
    try (Fleet fleet = broker.fleet(folder)) {
      Child service =
          fleet.start(
              "geometry",
              Map.of("KAFKA_SASL_JAAS_CONFIG", SecuredBroker.login("capa-geometry", WRONG)));
      assertThat(service.exitStatus()).isEqualTo(1);
      assertThat(service.toString()).contains("refused the credentials").doesNotContain(WRONG);
    }
  }

  @Test
  void theCommandSaysWhatIsWrongWithoutTheSecret() throws IOException {
    Map<String, Invocation> runs =
        Map.of(
            "refused the credentials", run(SecuredBroker.login("capa-client", WRONG), true),
            "failed the TLS handshake", run(SecuredBroker.login("capa-client", WRONG), false),
            "cannot be parsed", run(SecuredBroker.LOGIN + " password=a " + WRONG + ";", true),
            "denied access", run(SecuredBroker.login("capa-scaler", broker.password), true));
    runs.forEach(
        (cause, run) -> {
          assertThat(run.status()).isEqualTo(1);
          assertThat(run.err()).contains(cause).doesNotContain(WRONG, broker.password);
        });
  }

  private static Invocation run(String login, boolean trusting) throws IOException {
    return invoke(login, trusting, "run", "--");
  }

  private static Invocation invoke(String login, boolean trusting, String command, String last)
      throws IOException {
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "SCRAM-SHA-512",
            "sasl.jaas.config",
            login));
    if (trusting) {
      settings.putAll(
          Map.of(
              "ssl.truststore.type",
              "PEM",
              "ssl.truststore.location",
              broker.certificate.toString()));
    }
    // In UTF-16, as PowerShell saves text.
    Path file = folder.resolve("client.properties");
    try (BufferedWriter writer = Files.newBufferedWriter(file, StandardCharsets.UTF_16)) {
      settings.store(writer, null);
    }
    return Invocation.of(
        command,
        "--json",
        "--timeout",
        "120",
        "--bootstrap-servers",
        broker.address,
        "--kafka-config",
        file.toString(),
        last,
        Scenes.EXAMPLE.toString());
  }
}
