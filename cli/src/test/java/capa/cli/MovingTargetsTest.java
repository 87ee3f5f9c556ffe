package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on scenarios with a timing. */
class MovingTargetsTest {
  private static final double WAVENUMBER = 2 * Math.PI * 28e9 / 299_792_458;
  private static final String LINES =
      "'tx':{'line':{'count':8}},'rx':{'line':{'count':64}},'known':['y']";

  @TempDir private Path folder;

  @Test
  void theExampleShowsAndDrawsItsVelocities() throws IOException {
    String example = Scenes.ROOT.resolve("examples/moving-targets.json").toString();
    Invocation run = Invocation.of("run", "--local", "--out", folder.toString(), example);
    assertThat(run.out())
        .contains("64 pulses 100 µs apart", "bound radial", "bound transverse", "± radial")
        .doesNotContain("warning");
    // The car drives along -x at 10 m/s, at an azimuth of 30°.
    JsonNode car =
        Scenes.parse(Files.readString(folder.resolve("moving-targets.json")))
            .at("/estimation/targets/0");
    assertThat(car.get("radialVelocity").asDouble()).isCloseTo(-5, within(0.01));
    assertThat(folder.resolve("moving-targets.velocity-spectra.svg")).content().contains("<svg");
  }

  @Test
  void theTransverseBoundGrowsWithOneMorePowerOfRange() throws IOException {
    List<JsonNode> rows =
        study("sweep", "--vary=targets[0].position.range=10,100", "--plot=radial,transverse")
            .lines();
    assertThat(bound(rows.get(1), "radial") / bound(rows.get(0), "radial"))
        .isCloseTo(100, withinPercentage(1));
    assertThat(bound(rows.get(1), "transverse") / bound(rows.get(0), "transverse"))
        .isCloseTo(1000, withinPercentage(1));
    assertThat(folder.resolve("sweep.png")).isNotEmptyFile();
  }

  @Test
  void aSweptRadialBoundIsThatOfATonesFrequency() throws IOException {
    Invocation run =
        study(
            "sweep",
            "--vary=snr=0",
            "--vary=timing.interval=50us,0.1ms",
            "--vary=samples=8,32",
            "--vary=targets[0].velocity.z=-18km/h,0");
    assertThat(run.lines()).hasSize(8);
    assertThat(run.lines().get(0).get("targets[0].velocity.z").asDouble()).isEqualTo(-5);
    for (JsonNode row : run.lines()) {
      double pulses = row.get("samples").asDouble();
      double interval = row.get("timing.interval").asDouble();
      // The phase is 2kvt, and the echo has the gain of 8 × 64 elements in every pulse.
      double spread = Math.pow(2 * WAVENUMBER * interval, 2) * (pulses * pulses - 1) / 12;
      assertThat(bound(row, "radial"))
          .isCloseTo(Math.pow(2 * 8 * 64 * pulses * spread, -0.5), withinPercentage(1));
    }
  }

  @Test
  void onlyASweepWithTimingHasVelocityColumns() throws IOException {
    String still = Scenes.EXAMPLE.toString();
    assertThat(Invocation.of("sweep", still, "--vary=power=1", "--plot=radial").err())
        .contains("--plot", "needs timing");
    Invocation varied =
        Invocation.of(
            "sweep",
            scenario(LINES + ",'timing':null", "[0,0,0]"),
            "--vary=timing.interval=1e-4",
            "--vary=targets[0].velocity.x=2",
            "--json",
            "--out=" + folder);
    assertThat(bound(varied.lines().get(0), "velocity")).isPositive();
  }

  @Test
  void monteCarloMeetsTheBoundInPositionAndInVelocity() throws IOException {
    Invocation run = study("montecarlo", "--snr=30", "--trials=200");
    for (String quantity : List.of("", "velocity_", "radial_velocity_")) {
      assertThat(run.lines().get(0).get(quantity + "mse_over_bound").asDouble())
          .as(quantity)
          .isBetween(0.7, 1.35);
    }
    assertThat(run.err()).contains("Position:", "Velocity:", "Radial velocity:", "m/s");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        LINES + "|echo.npy|[16,1,64]",
        LINES + ",'design':{'method':'orthogonal'}|echo.mat|[16,8,64]",
        LINES + ",'band':{'width':4e7,'count':3},'design':{'snapshots':2}|echo.npz|[3,16,2,64]",
        "'tx':{'line':{'count':8}},'rx':{'x':[-0.16,0.16],'y':[-0.05,0.05]},'known':['y']|echo.csv|[16,1,60,19]"
      })
  void anExportedEchoHasItsPulsesAndIsLocated(String fields, String name, String shape)
      throws IOException {
    String scenario = scenario(fields, "[1,0,-3]");
    String file = folder.resolve(name).toString();
    Invocation export = Invocation.of("export", "echo", scenario, "--json", "--out", file);
    assertThat(export.lines().get(0).at("/shapes/echo")).hasToString(shape);
    Invocation located = Invocation.of("locate", "--json", scenario, file);
    assertThat(located.status()).as(located.out()).isZero();
    assertThat(located.lines().get(0).at("/estimation/targets/0/radialVelocity").asDouble())
        .isCloseTo(-3, within(0.01));
  }

  @Test
  void theCurrentHasNoPulsesAndTheOtherExportsAreRefused() throws IOException {
    String scenario = scenario(LINES + ",'design':{'method':'orthogonal'}", "[1,0,-3]");
    String out = "--out=" + folder.resolve("a.npz");
    assertThat(Invocation.of("export", "echo", scenario, "--recording", out).err())
        .contains("timing");
    scenario = scenario(LINES, "[1,0,-3]");
    assertThat(Invocation.of("export", "b-matrices", scenario, out).err()).contains("timing");
    assertThat(folder.resolve("a.npz")).doesNotExist();
    assertThat(Invocation.of("export", "current", scenario, out).out()).contains("[1, 8]");
  }

  private static double bound(JsonNode row, String name) {
    return row.get("targets[0].root_" + name + "_m_s").asDouble();
  }

  private Invocation study(String command, String... options) throws IOException {
    Stream<String> first =
        Stream.of(command, scenario(LINES, "[1,0,-3]"), "--json", "--out=" + folder);
    Invocation run = Invocation.of(Stream.concat(first, Stream.of(options)).toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private String scenario(String fields, String velocity) throws IOException {
    String text =
        "{'frequency':28e9,'power':'20 dBm','noise':'-100 dBm','samples':16,%s,'targets':[{'position':[0,0,2],'velocity':%s,'rcs':1}]}"
            .formatted(
                fields.contains("timing") ? fields : fields + ",'timing':{'interval':1e-4}",
                velocity);
    return Files.writeString(folder.resolve("scenario.json"), text.replace('\'', '"')).toString();
  }
}
