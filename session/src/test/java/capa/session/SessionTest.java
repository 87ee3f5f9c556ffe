package capa.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.events.Events;
import capa.events.Json;
import capa.events.Report;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The protocol, on a class path that has neither Quarkus nor Kafka. */
@Timeout(120)
class SessionTest {
  private static final String EXAMPLE =
      """
      {"frequency": 28e9, "tx": {"x": [-1, 0], "y": [-0.5, 0.5]}, "rx": {"x": [0, 1], "y": [-0.5, 0.5]}, \
      "power": 0.1, "noise": 5.6e-3, "estimation": {"search": "none"}, "targets": [\
      {"position": [-5, 0, 5], "reflection": [10, 10]}, {"position": [5, 0, 5], "reflection": [10, 10]}]}""";

  private Pipe pipe;
  private Session session;
  private BufferedReader answers;

  @BeforeEach
  void open() throws IOException {
    pipe = Pipe.open();
    session = new Session(Channels.newOutputStream(pipe.sink()));
    answers =
        new BufferedReader(new InputStreamReader(Channels.newInputStream(pipe.source()), UTF_8));
  }

  @AfterEach
  void close() throws IOException {
    pipe.source().close();
    pipe.sink().close();
  }

  @Test
  void eachScenarioGetsItsReportInOrder() throws IOException {
    send("7\trun\t" + EXAMPLE + "\t{broken\t" + EXAMPLE.replace("0.1", "0.2") + "\t.");
    List<Report> reports =
        items("7", "done").stream().map(item -> Events.decode(item, Report.class)).toList();
    assertThat(reports)
        .extracting(Report::status)
        .containsExactly(Report.Status.OK, Report.Status.REJECTED, Report.Status.OK);
    assertThat(reports.get(0).crb().trace()).isCloseTo(1.23037e-16, withinPercentage(0.001));
    assertThat(reports.get(2).crb().trace()).isCloseTo(1.23037e-16 / 2, withinPercentage(0.001));
  }

  @Test
  void aRequestThatWasCutShortIsPassedOver() throws IOException {
    send("1\trun\t" + EXAMPLE + "\n2\trun\t" + EXAMPLE + "\t.");
    assertThat(items("2", "done")).hasSize(1);
  }

  @Test
  void aSweepGivesItsHeadingAndThenItsRows() throws IOException {
    send("1\tsweep\t{\"scenario\": " + EXAMPLE + ", \"vary\": [\"frequency=10GHz,20GHz\"]}\t.");
    List<byte[]> items = items("1", "done");
    assertThat(((Map<?, ?>) Json.parse(items.get(0))).get("axes").toString())
        .isEqualTo("[{field=frequency, name=frequency, unit=GHz, values=[10.0, 20.0]}]");
    assertThat(new String(items.get(2), UTF_8)).startsWith("[1,2.0E10,\"ok\",");
  }

  @Test
  void aMistypedFieldRejectsASweep() throws IOException {
    send("1\tsweep\t{\"scenario\": " + EXAMPLE + ", \"vary\": [\"frequncy=1,2\"]}\t.");
    assertThat(items("1", "rejected")).isEmpty();
  }

  private void send(String lines) throws IOException {
    session.serve(new ByteArrayInputStream(lines.getBytes(UTF_8)));
  }

  private List<byte[]> items(String number, String end) throws IOException {
    assertThat(answers.readLine()).isEqualTo(number + "\tbegun\t[]");
    List<byte[]> items = new ArrayList<>();
    String line = answers.readLine();
    for (; line.startsWith(number + "\titem\t"); line = answers.readLine()) {
      items.add(line.split("\t")[2].getBytes(UTF_8));
    }
    assertThat(line).startsWith(number + "\t" + end + "\t");
    return items;
  }
}
