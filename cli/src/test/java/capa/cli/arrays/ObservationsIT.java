package capa.cli.arrays;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Sampled;
import capa.cli.Fleet;
import capa.cli.KafkaAccess;
import capa.cli.Scenes;
import capa.cli.Tap;
import capa.cli.TestBroker;
import capa.design.Design;
import capa.estimation.Echo;
import capa.events.Events;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.runtime.Topic;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Point;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Echoes published to the estimator alone, as hardware would. */
class ObservationsIT {
  @Test
  void theLargestEchoIsLocatedAndABadOneRejected(@TempDir Path folder) throws Exception {
    Scenario scenario =
        ScenarioReader.read(Scenes.small("largest", 0).getBytes(StandardCharsets.UTF_8)).orThrow();
    Design design = Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)));
    Sampled field = Capa.echo(scenario, design, new GridSize(1024, 1024));
    Scenario blind =
        scenario
            .withScene(scenario.scene().withTargets(List.of()))
            .withEstimation(scenario.estimation().withSpectrumPoints(0));
    byte[] largest =
        Observations.write(new Observation(blind, new Echo(field.grid(), field.samples()), design));
    byte[] bad =
        ("{\"scenario\":"
                + Scenes.small("bad", 0)
                + ",\"echo\":{\"shape\":[8,8],\"data\":\"AAAA\"}}")
            .getBytes(StandardCharsets.UTF_8);

    try (TestBroker broker = TestBroker.start(folder);
        Fleet fleet = new Fleet(folder, broker.address(), Map.of()).atFullSpeed()) {
      Fleet.url(fleet.start("estimator"));
      KafkaAccess access = KafkaAccess.plain(broker.address());
      try (KafkaProducer<byte[], byte[]> producer = access.producer();
          Tap reports = new Tap(access, Topic.REPORTS)) {
        for (byte[] message : List.of(bad, largest)) {
          producer.send(new ProducerRecord<>(access.name(Topic.OBSERVATIONS), message)).get();
        }
        assertThat(Events.decode(reports.withKey("bad").value(), Report.class).errors())
            .extracting(Notice::field)
            .containsExactly("echo.data");
        assertThat(
                Events.decode(reports.withKey("largest").value(), Report.class)
                    .estimation()
                    .targets())
            .singleElement()
            .satisfies(
                target -> {
                  assertThat(target.position().distanceTo(new Point(0, 0.1, 3)))
                      .isLessThan(5 * Math.sqrt(target.covariance().trace()));
                  assertThat(target.reflection().minus(new Complex(1, 1)).abs()).isLessThan(0.01);
                });
      }
    }
  }
}
