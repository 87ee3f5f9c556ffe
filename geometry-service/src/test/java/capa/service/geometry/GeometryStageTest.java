package capa.service.geometry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.events.Event;
import capa.events.GeometryEvent;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.scenario.Notice;
import org.junit.jupiter.api.Test;

class GeometryStageTest {
  private static final String TEXT =
"""
{"id": "g", "frequency": 3e9, "power": 0.1, "noise": 1,
 "tx": {"x": [-1, 0], "y": [-0.5, 0.5]}, "rx": {"x": [0, 1], "y": [-0.5, 0.5]},
 "targets": [{"position": [1, 0, 3], "reflection": [10, 10]}]}
""";

  @Test
  void passesTheScenarioOnWithTheLibrarysPlan() {
    GeometryEvent event = (GeometryEvent) run(TEXT);
    assertThat(event.id()).isEqualTo("g");
    assertThat(event.plan()).isEqualTo(Capa.plan(event.scenario()));
    assertThat(event.timings().geometry()).isPositive();
  }

  @Test
  void anImpossibleSceneIsAnsweredUnderItsId() {
    Report report = (Report) run(TEXT.replace("[1, 0, 3]", "[1, 0, -3]"));
    assertThat(report.id()).isEqualTo("g");
    assertThat(report.status()).isEqualTo(Report.Status.REJECTED);
    assertThat(report.errors()).extracting(Notice::field).containsExactly("targets[0].position");
  }

  @Test
  void soIsAMistypedOne() {
    Report report = (Report) run(TEXT.replace("power", "powr"));
    assertThat(report.id()).isEqualTo("g");
    assertThat(report.errors()).extracting(Notice::code).contains("unknown-field");
  }

  private static Event run(String text) {
    return GeometryStage.job(ScenarioReader.read(text.getBytes(UTF_8))).run();
  }
}
