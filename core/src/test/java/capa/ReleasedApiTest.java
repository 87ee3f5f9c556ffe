package capa;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Programs compiled against a release keep linking. {@link Signatures} printed the list. */
class ReleasedApiTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws IOException {
    List<String> released;
    try (InputStream in = ReleasedApiTest.class.getResourceAsStream("/api/released.txt")) {
      released = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
    assertThat(released).contains("capa.Capa static capa.Outcome run(capa.scenario.Scenario)");
    assertThat(Signatures.missing(released))
        .as("released signatures that have gone; put them back, and leave the list alone")
        .isEmpty();
  }

  @Test
  void everyKindOfLossIsSeen() {
    List<String> gone =
        List.of(
            "capa.scene.Gone class",
            "capa.Signatures class",
            "capa.scene.Point interface",
            "capa.scene.Point is java.lang.Comparable",
            "capa.scene.Point new(double, double)",
            "capa.scene.Point float x()",
            "capa.scene.Point static double x()",
            "capa.scene.Axis static capa.scene.Axis W",
            "capa.scene.Scene java.util.List<capa.scene.Point> targets()");
    assertThat(Signatures.missing(gone)).isEqualTo(gone);
  }
}
