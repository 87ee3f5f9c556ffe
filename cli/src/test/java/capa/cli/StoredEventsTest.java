package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.events.DesignEvent;
import capa.events.Event;
import capa.events.Events;
import capa.events.GeometryEvent;
import capa.events.IntegralsEvent;
import capa.events.Report;
import capa.service.estimator.EstimatorStage;
import capa.service.integration.IntegrationStage;
import capa.service.optimizer.OptimizerStage;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the topics hold of bands, links and constraints must open, and be finished, for ever. */
class StoredEventsTest {
  @ParameterizedTest
  @ValueSource(strings = {"band", "users", "bits", "orthogonal", "one-way"})
  void eachStoredEventLeadsToTheStoredReport(String id) throws IOException {
    List<byte[]> stored =
        Files.readAllLines(Scenes.ROOT.resolve("cli/src/test/resources/v1/general-events.jsonl"))
            .stream()
            .filter(line -> Scenes.parse(line).path("id").asText().equals(id))
            .map(line -> line.getBytes(UTF_8))
            .toList();
    Report report = Events.decode(stored.get(3), Report.class);

    assertThat(Scenes.parse(Events.encode(report))).isEqualTo(Scenes.parse(stored.get(3)));
    assertThat(
            List.of(
                Events.decode(stored.get(0), GeometryEvent.class),
                Events.decode(stored.get(1), IntegralsEvent.class),
                Events.decode(stored.get(2), DesignEvent.class)))
        .allSatisfy(
            event ->
                assertThat(finished(event).crb().trace())
                    .isCloseTo(report.crb().trace(), withinPercentage(0.1)));
  }

  private static Report finished(Event event) {
    if (event instanceof GeometryEvent planned) {
      return finished(IntegrationStage.job(planned).run());
    }
    if (event instanceof IntegralsEvent integrated) {
      return finished(OptimizerStage.job(integrated).run());
    }
    return event instanceof DesignEvent designed
        ? finished(EstimatorStage.job(designed).run())
        : (Report) event;
  }
}
