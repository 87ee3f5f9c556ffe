package capa.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A running system with its page in a browser, for one class of tests. */
abstract class PageFixture {
  static Installation installed;
  static RunningSystem capa;
  static Browser page;

  @BeforeAll
  static void start(@TempDir Path temporary) throws Exception {
    Browser.require();
    installed = Installation.unpack(temporary);
    capa = new RunningSystem(installed, Map.of(), 0);
    page = new Browser(temporary);
  }

  @AfterAll
  static void stop() throws Exception {
    if (page != null) {
      page.close();
      page = null;
    }
    if (capa != null) {
      capa.close();
      capa = null;
    }
  }

  @AfterEach
  void theConsoleHasNoErrors() {
    assertThat(page.complaints()).isEmpty();
  }

  static ObjectNode example(String name) throws IOException {
    Path file = installed.home().resolve("examples/" + name + ".json");
    return ((ObjectNode) Installation.JSON.readTree(file.toFile())).put("id", "console");
  }

  /** Written here from the documented format, so that links keep working. */
  static void open(String view, JsonNode scene) {
    page.load(
        capa.url
            + "/#"
            + view
            + "?v=1&scene="
            + Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(scene.toString().getBytes(UTF_8)));
  }

  /** What the API makes of a scenario, with no part of the page in it. */
  static JsonNode report(ObjectNode scenario) throws Exception {
    String body = scenario.deepCopy().put("id", "expected").toString();
    return RunningSystem.json(capa.post("/api/scenarios?wait=30", body), 200);
  }

  static void awaitTrace(double expected) throws Exception {
    awaitNumber("trace", expected);
  }

  /** Waits for a headline number, by the name of its data attribute. */
  static void awaitNumber(String name, double expected) throws Exception {
    Installation.await(
        name + " to be " + expected,
        () -> {
          String shown = page.read("[data-" + name + "]", "getAttribute('data-" + name + "')");
          return !shown.isEmpty() && Math.abs(Double.parseDouble(shown) / expected - 1) < 1e-5;
        });
  }

  /** Chromium itself logs each refusal. */
  static void expectOnlyRefusals() {
    assertThat(page.complaints()).allMatch(line -> line.matches(".*status of 4(00|22).*"));
  }
}
