package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.events.Events;
import capa.events.Report;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the command wrote in version 1 of its formats must open for ever. */
class StoredFilesTest {
  private static final Path SAMPLES = Scenes.ROOT.resolve("cli/src/test/resources/v1");
  private static final String SCENARIO = SAMPLES.resolve("scenario.json").toString();

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"echo.npy", "echo.npz", "echo.mat", "echo.csv"})
  void anExportedEchoGivesItsTarget(String name) {
    JsonNode target =
        Invocation.of("locate", "--json", SCENARIO, SAMPLES.resolve(name).toString())
            .lines()
            .get(0)
            .at("/estimation/targets/0");
    assertThat(target.at("/position/0").asDouble()).isCloseTo(1, within(1e-5));
    assertThat(target.at("/position/1").asDouble()).isCloseTo(0.5, within(1e-5));
    assertThat(target.at("/position/2").asDouble()).isCloseTo(3, within(1e-5));
  }

  @Test
  void anUnfinishedSweepResumes() throws IOException {
    Files.copy(SAMPLES.resolve("sweep.csv.part"), folder.resolve("sweep.csv.part"));
    Invocation run =
        Invocation.of(
            "sweep", SCENARIO, "--vary", "noise=1..2:2", "--json", "--out", folder.toString());
    assertThat(run.err()).contains("Resuming after 1 of 2");
    assertThat(run.lines().get(1).get("trace_m2").asDouble())
        .isCloseTo(2 * run.lines().get(0).get("trace_m2").asDouble(), withinPercentage(1e-6));
  }

  @Test
  void aDataFolderKeepsItsReportWhateverItsAge() throws Exception {
    unpack(SAMPLES.resolve("data.zip"));
    try (DataFolder data = DataFolder.open(folder);
        EmbeddedBroker broker = new EmbeddedBroker(data.kafka(), 0, Map.of())) {
      broker.start();
      KafkaAccess access = KafkaAccess.plain(broker.address());
      try (Tap reports = new Tap(access, Topic.REPORTS);
          Admin admin = Admin.create(Map.copyOf(access.settings()))) {
        assertThat(Events.decode(reports.withKey("stored").value(), Report.class).crb().trace())
            .isCloseTo(1.14394e-14, withinPercentage(1e-3));
        ConfigResource topic =
            new ConfigResource(ConfigResource.Type.TOPIC, access.name(Topic.REPORTS));
        assertThat(
                admin
                    .describeConfigs(List.of(topic))
                    .all()
                    .get()
                    .get(topic)
                    .get("retention.ms")
                    .value())
            .isEqualTo("-1");
      }
    }
  }

  private void unpack(Path archive) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.isDirectory()) {
          Files.createDirectories(folder.resolve(entry.getName()));
        } else {
          Files.copy(zip, folder.resolve(entry.getName()));
        }
      }
    }
  }
}
