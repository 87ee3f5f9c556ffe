package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command, with the broker and services in its own process. */
class CommandIT {
  @TempDir private Path folder;
  @TempDir private Path temporary;

  @Test
  void theExampleGivesTheSameNumbersOverKafkaAndLocally() throws IOException {
    Path loaded = folder.resolve("classes.txt");
    try (Child kafka = capa("run", Scenes.EXAMPLE.toString(), "--json");
        Child local =
            Child.capa(
                folder,
                List.of("-XX:DumpLoadedClassList=" + loaded),
                "run",
                Scenes.EXAMPLE.toString(),
                "--json",
                "--local")) {
      assertThat(kafka.exitStatus()).as("%s", kafka).isZero();
      assertThat(local.exitStatus()).as("%s", local).isZero();
      assertThat(kafka.out()).hasLineCount(1);
      JsonNode report = Scenes.parse(kafka.out());
      assertThat(report.at("/crb/trace").asDouble())
          .isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(1e-3));
      assertThat(Scenes.withoutTimings(report))
          .isEqualTo(Scenes.withoutTimings(Scenes.parse(local.out())));
      assertThat(local.err()).isEmpty();
      assertThat(Files.readAllLines(loaded))
          .anyMatch(line -> line.startsWith("capa/Capa"))
          .noneMatch(
              line ->
                  line.matches(
                      "(org/apache/kafka|kafka|io/smallrye|io/quarkus(?!/runtime/annotations))/.*"));
      assertThat(temporary).isEmptyDirectory();
    }
  }

  @Test
  void stoppingWhileStartingLeavesNothingBehind() {
    try (Child run = capa("run", Scenes.EXAMPLE.toString())) {
      Child.await(
          () -> "the broker's folder",
          () ->
              Stream.of(temporary.toFile().listFiles())
                  .anyMatch(data -> new File(data, "kafka").exists()));
      run.terminate();
      assertThat(temporary).isEmptyDirectory();
    }
  }

  @Test
  void upServesOnTheVectorKernelAndKeepsItsData() throws IOException {
    String data = folder.resolve("my data").toString();
    Path twins =
        Files.writeString(
            folder.resolve("twins.jsonl"),
            Scenes.example("twin", "") + "\n" + Scenes.example("twin", "'power':0.2"));
    try (Child up =
        capa("up", "--port", "0", "--kafka-port", "0", "--data", data).awaitOutput("is up")) {
      Invocation run =
          Invocation.of(
              "run", "--json", "--bootstrap-servers", find(up, "Kafka +(\\S+)"), twins.toString());
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.lines().get(0).path("kernel").asText()).contains("vector");
      assertThat(run.lines().get(1).at("/crb/trace").asDouble())
          .isCloseTo(Scenes.EXAMPLE_TRACE / 2, withinPercentage(1e-3));
      assertGeneralScenesAsLocally(find(up, "Kafka +(\\S+)"));
      assertThat(Fleet.get(find(up, "(http:\\S+)") + "/q/health").statusCode()).isEqualTo(200);
      assertThat(Invocation.of("up", "--port", "0", "--kafka-port", "0", "--data", data).err())
          .contains("Another capa is using");
      assertThat(Invocation.of("up", "--port", find(up, "http:\\S+:(\\d+)")).err())
          .contains("Choose another with --port");
      up.terminate();
    }
    try (Child again =
            capa("up", "--broker-only", "--kafka-port", "0", "--data", data).awaitOutput("is up");
        Tap reports = new Tap(KafkaAccess.plain(find(again, "Kafka +(\\S+)")), Topic.REPORTS)) {
      assertThat(reports.all()).extracting(Tap::key).filteredOn("twin"::equals).hasSize(2);
    }
  }

  /** The kernels give the same numbers, but not the same name. */
  private void assertGeneralScenesAsLocally(String broker) throws IOException {
    List<String> ids = List.of("line-5-m", "two-talkers", "ring-and-cloud", "band", "squint");
    List<String> scenarios =
        new ArrayList<>(
            Scenes.generalCases()
                .map(one -> one.get("scenario"))
                .filter(one -> ids.contains(one.get("id").asText()))
                .map(JsonNode::toString)
                .toList());
    for (String design : List.of("'method':'orthogonal'", "'steering':'carrier'")) {
      scenarios.add(
          Scenes.changed(
                  Scenes.ROOT.resolve("examples/radar-line.json"),
                  "'band':{'width':1e8,'count':3},'tx':{'line':{'count':16}},'design':{"
                      + design
                      + "}")
              .toString());
    }
    for (String changes :
        List.of(
            "'design':{'snapshots':2,'horizon':'20 ms'}",
            "'design':{'method':'orthogonal'},'estimation':{'search':'blind','maxSpeed':8}")) {
      scenarios.add(
          Scenes.changed(
                  Scenes.ROOT.resolve("examples/moving-targets.json"),
                  "'samples':8,'tx':{'line':{'count':2}},'rx':{'line':{'count':128}},'power':1,"
                      + changes)
              .toString());
    }
    for (boolean calibrates : List.of(true, false)) {
      scenarios.add(
          Scenes.changed(
                  Scenes.ROOT.resolve("examples/imperfect-panels.json"),
                  "'estimation':{'selfCalibrate':" + calibrates + "}")
              .toString());
    }
    String file = Files.write(folder.resolve("general.jsonl"), scenarios).toString();
    List<List<JsonNode>> reports = new ArrayList<>();
    for (String where : List.of("--local", "--bootstrap-servers=" + broker)) {
      Invocation run = Invocation.of("run", "--json", where, file);
      assertThat(run.status()).as(run.out()).isZero();
      reports.add(
          run.lines().stream()
              .<JsonNode>map(report -> ((ObjectNode) report).without(List.of("timings", "kernel")))
              .toList());
    }
    assertThat(reports.get(1)).hasSize(scenarios.size()).isEqualTo(reports.get(0));
  }

  private Child capa(String... arguments) {
    return Child.capa(folder, List.of("-Djava.io.tmpdir=" + temporary), arguments);
  }

  private static String find(Child up, String pattern) {
    return Pattern.compile(pattern).matcher(up.out()).results().findFirst().orElseThrow().group(1);
  }
}
