package capa.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.Units;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fields for any array, band, link and system of units. */
class GeneralScenarioTest {
  private static final String RADAR =
      """
      id: a
      frequency: 30 GHz
      speed: 3e8
      tx: {line: {count: 4}}
      rx: {grid: {count: [2, 3], spacing: [0.7 λ, 2 mm]}}
      power: 20 dBm
      noise: -120 dBW
      targets: [{position: {range: 10, azimuth: 30}, rcs: -10 dBsm}]
      """;

  private static final String UPLINK =
      """
      id: a
      frequency: 3 GHz
      link: one-way
      rx: {circle: {count: 8, radius: λ/4}}
      power: 2 mW
      noise: 1e-12
      targets: [{position: [0, 0, 5]}, {position: [1, 0, 5], power: 0 dBm, phase: 90}]
      """;

  @Test
  void readsRadarUnitsWavelengthsAndPolarPositions() {
    Scene scene = Samples.read(RADAR).orThrow().scene();
    assertThat(scene.units()).isEqualTo(Units.RADAR);
    assertThat(scene.tx().shape()).isEqualTo(new Shape.Line(4, 0.005));
    assertThat(scene.rx().shape()).isEqualTo(new Shape.Grid(2, 3, 0.7 * 0.01, 0.002));
    assertThat(List.of(scene.power(), scene.noise())).containsExactly(0.1, 1e-12);
    Target target = scene.targets().get(0);
    assertThat(target.strength()).isEqualTo(0.1);
    assertThat(target.position().distanceTo(new Point(5, 0, Math.sqrt(75)))).isLessThan(1e-14);
  }

  @Test
  void emittersTakeTheScenesPowerUnlessTheyStateTheirOwn() {
    Scene scene = Samples.read(UPLINK).orThrow().scene();
    assertThat(scene.isOneWay()).isTrue();
    assertThat(scene.targets()).extracting(Target::strength).containsExactly(2e-3, 1e-3);
    assertThat(scene.targets()).extracting(Target::phase).containsExactly(0.0, 90.0);
  }

  @Test
  void snrBecomesTheNoiseOfTheRadarEquation() {
    Scene scene =
        Samples.read(
                RADAR
                    .replace("power: 20 dBm\nnoise: -120 dBW", "snr: 20 dB")
                    .replace(", rcs: -10 dBsm", ""))
            .orThrow()
            .scene();
    double received = 0.01 * 0.01 / Math.pow(4 * Math.PI, 3) / Math.pow(10, 4);
    assertThat(scene.noise() / received).isCloseTo(0.01, within(1e-15));
  }

  @Test
  void readsBandsKnownAxesAndOptions() {
    var scenario =
        Samples.read(
                RADAR
                    + """
                    band: {width: 2 GHz, count: 2, coherence: unknown-delay}
                    known: y
                    samples: 128
                    design: {method: orthogonal, steering: carrier}
                    estimation: {region: {x: [-1, 1], y: 5 cm, z: [1, 2]}}
                    """)
            .orThrow();
    assertThat(scenario.scene().frequencies()).containsExactly(29.5e9, 30.5e9);
    assertThat(scenario.scene().band().coherence()).isEqualTo(Coherence.UNKNOWN_DELAY);
    assertThat(scenario.scene().known()).containsExactly(Axis.Y);
    assertThat(scenario.scene().samples()).isEqualTo(128);
    assertThat(scenario.design().method()).isEqualTo(DesignOptions.Method.ORTHOGONAL);
    assertThat(scenario.design().steering()).isEqualTo(DesignOptions.Steering.CARRIER);
    assertThat(scenario.estimation().region().y()).isEqualTo(new Interval(0.05, 0.05));
  }

  @ParameterizedTest
  @CsvSource({
    "'', PAPER",
    "', \"noise\": 1', PAPER",
    "', \"noise\": \"-90 dBm\"', RADAR",
    "', \"power\": \"1 W\"', RADAR"
  })
  void withNoTargetsTheUnitChoosesAndNoiseIsOptional(String more, Units units) {
    Scene scene =
        locating("{\"frequency\": 1e9, \"rx\": {\"line\": {\"count\": 9}}" + more + "}")
            .orThrow()
            .scene();
    assertThat(scene.units()).isEqualTo(units);
    assertThat(scene.statedNoise() != null).isEqualTo(more.contains("noise"));
  }

  @Test
  void locatingOrthogonalSignalsNeedsTheirTransmitter() {
    assertThat(
            locating(
                    "{\"frequency\": 1e9, \"rx\": {\"line\": {\"count\": 9}}, \"design\": {\"method\": \"orthogonal\"}}")
                .errors())
        .extracting(Notice::field)
        .containsExactly("tx", "power");
  }

  @Test
  void locatingRefusesSnr() {
    assertThat(locating(Samples.JSON.replace("noise", "snr")).errors())
        .singleElement()
        .satisfies(error -> assertThat(error.field()).isEqualTo("snr"));
  }

  @ParameterizedTest
  @CsvSource({
    "10+10j,10,10",
    "(10+10j),10,10",
    "-1e-3-2.5j,-1e-3,-2.5",
    "1e+3j,0,1000",
    "3 - 4i,3,-4",
    "-j,0,-1",
    "12j,0,12"
  })
  void readsComplexNumbersAsText(String text, double re, double im) {
    assertThat(
            Samples.read(Samples.JSON.replace("[10, 10]", '"' + text + '"'))
                .orThrow()
                .scene()
                .reflections())
        .containsExactly(new Complex(re, im));
  }

  @Test
  void readsWhatMatlabWrites() {
    String matlab =
        Samples.with("'seed': [], 'design': [], 'band': {}, 'estimation': {'region': []}")
            .replace("[{", "{")
            .replace("}]", "}");
    assertThat(Samples.read(matlab).orThrow()).isEqualTo(Samples.read(Samples.JSON).orThrow());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      20 dBm|0.1 A²|power|mixed-units|targets[0].rcs chose radar
      -120 dBW|-90|noise|out-of-range|"-90 dBm"
      -120 dBW|1 V²/m²|noise|mixed-units|W or dBm
      -120 dBW|-174 dBm/Hz|noise|unknown-unit|bandwidth
      dBsm}|dBsm}, {position: [0, 0, 1], reflection: 1}|targets[1].reflection|mixed-units|paper
      , rcs: -10 dBsm|, power: 1|targets[0].power|conflict|one-way
      , rcs: -10 dBsm|' '|targets[0].rcs|missing-field|dBsm
      -10 dBsm|-10|targets[0].rcs|out-of-range|dBsm
      range: 10,|' '|targets[0].position.range|missing-field|missing
      range: 10|range: -1|targets[0].position.range|out-of-range|negative
      azimuth: 30|azimuth: 30 m|targets[0].position.azimuth|unknown-unit|deg
      id: a|snr: 3|snr|conflict|noise
      count: 4|count: 0|tx.line.count|out-of-range|at least 1
      count: 4|count: 1e12|tx.line.count|too-large|limit is 1000000
      [2, 3]|[100000, 100000]|rx.grid.count|too-large|10000000000
      {line:|{lien:|tx.lien|unknown-field|line
      {line:|{x: [0, 1], y: [0, 1], line:|tx.line|conflict|one shape
      line: {count: 4}|origin: [0, 0, 1]|tx|missing-field|needs a shape
      line: {count: 4}|elements: a.csv|tx.elements|wrong-type|command
      id: a|band: {width: 1e9, count: 2e9}|band.count|too-large|4096
      id: a|band: {width: -1, count: 2}|band.width|out-of-range|above 0
      id: a|band: {width: 1, frequencies: [1]}|band.width|conflict|frequencies
      id: a|known: [w]|known[0]|wrong-type|x, y, z
      id: a|design: {method: none}|design.method|wrong-type|fixed, orthogonal, not
      """)
  void namesTheFaultOfARadarScene(
      String good, String bad, String field, String code, String words) {
    assertOneError(RADAR.replace(good, bad), field, code, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      id: a|tx: {line: {count: 2}}|tx|conflict|one-way
      id: a|design: {method: smgd}|design|conflict|one-way
      power: 0 dBm|rcs: 1|targets[1].rcs|conflict|round trip
      power: 0 dBm|reflection: 1|targets[1].reflection|mixed-units|link chose
      power: 2 mW|seed: 1|targets[0].power|missing-field|scene's power
      """)
  void namesTheFaultOfAnUplink(String good, String bad, String field, String code, String words) {
    assertOneError(UPLINK.replace(good, bad), field, code, words);
  }

  @Test
  void wattsDoNotMixWithReflections() {
    assertOneError(
        Samples.JSON.replace("0.1", "\"20 dBm\""), "power", "mixed-units", "targets[0].reflection");
  }

  @Test
  void anSnrThatGivesNoNoiseNamesTheCause() {
    String paper = Samples.JSON.replace("noise", "snr");
    assertOneError(paper.replace("5.6e-3", "1e5"), "snr", "out-of-range", "noise");
    assertThat(Samples.read(paper.replace("28e9", "0")).errors().get(0).field())
        .isEqualTo("frequency");
  }

  private static Submission locating(String json) {
    return ScenarioReader.fromTree(
        Json.parse(json.getBytes(StandardCharsets.UTF_8)), Purpose.LOCATE);
  }

  private static void assertOneError(String text, String field, String code, String words) {
    assertThat(Samples.read(text).errors())
        .singleElement()
        .satisfies(
            error -> {
              assertThat(List.of(error.field(), error.code())).containsExactly(field, code);
              assertThat(error.message()).contains(words);
            });
  }
}
