package capa.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Units;
import capa.study.Truth;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TruthFileTest {
  private static final Aperture SQUARE = Aperture.of(0, 0.3, 0, 0.3);
  private static final Scenario PAPER =
      Scenario.of("t", new Scene(3e9, SQUARE, SQUARE, 1, 1, ArrayKind.CONTINUOUS, List.of()));
  private static final Truth EXPECTED =
      new Truth(
          List.of("b", "a"),
          List.of(
              new Truth.Frame(0, Map.of("b", new Point(1.5, 0, 5), "a", new Point(-1, 0.25, 4))),
              new Truth.Frame(0.5, Map.of("a", new Point(-2, 0.25, 4)))),
          Map.of());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,target,x,y,z\n0,b,1.5,0,5\n0,a,-1,0.25,4\n0.5,a,-2,0.25,4",
        "0,b,1.5,0,5\n0,a,-1,0.25,4\n0.5,a,-2,0.25,4\n",
        "Walk of May\r\n\r\nZ;Y;X;Target;TIME\r\n5;0;1,5;b;0\r\n;;;;\r\n4;0,25;-2;a;0,5\r\n4;0,25;-1;a;0\r\n",
        "t [ms]\tid\tx (cm)\ty (m)\tz (m)\tnote\n0\tb\t150\t0\t5\n0\ta\t-100\t0.25\t4\n500\ta\t-200\t0.25\t4\n500\tb\n",
        "time,target,x,y,z\r0,b,1.5,0,5\r0,a,-1,0.25,4\r0.5,b,NaN,NaN,NaN\r0.5,a,-2,0.25,4\r"
      })
  void readsTheSameWorldHoweverItIsSaved(String text) throws IOException {
    assertThat(read(text)).isEqualTo(EXPECTED);
    assertThat(
            TruthFile.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_16)), PAPER))
        .isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,a,1,2|column 5 is empty", "1,a,1,two,3|not a number", "1,a,1,2,-3|z above 0",
            "0,a,1,2,3|already has a position",
        "1,,1,2,3|needs a name", "1,a,1,5,2,3|more cells", "1,a,NaN,2,3|finite",
            "soon,a,1,2,3|not a number"
      })
  void namesABadRowByItsLine(String row, String cause) {
    assertThatThrownBy(() -> read("time,target,x,y,z\n\n0,a,1,2,3\n" + row + "\n2,a,1,2,3\n"))
        .isInstanceOf(RejectedException.class)
        .hasMessageContainingAll("truth: line 4", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"soon,a,x1,y1,3", "0,a,,,oops", "0,a,one,two,3"})
  void aBadFirstRowIsNotTakenForAHeader(String row) {
    assertThatThrownBy(() -> read("time,target,x,y,z\n" + row + "\n2,a,1,2,3\n"))
        .hasMessageContaining("line 2");
  }

  @Test
  void anEmptyWorldMayComeFirst() throws IOException {
    assertThat(read("time,target,x,y,z\n0,a,,,\n1,,,,\n2,a,1,2,3\n").frames())
        .extracting(frame -> frame.positions().size())
        .containsExactly(0, 0, 1);
  }

  @Test
  void aLineSeesAllRoundItsPlaneInRadarUnits() throws IOException {
    Aperture line = Aperture.of(new Shape.Line(32, 0.05));
    Scenario radar =
        PAPER.withScene(PAPER.scene().withApertures(line, line).withUnits(Units.RADAR));
    Complex reflection =
        read("time,target,x,y,z,rcs (dBsm),phase\n0,a,1,0,-3,20,90", radar).reflections().get("a");
    assertThat(new double[] {reflection.re(), reflection.im()})
        .containsExactly(new double[] {0, 10}, within(1e-12));
    assertThat(read("time,target,x,y,z,rcs\n0,a,1,0,3,4", radar).reflections())
        .containsValue(new Complex(2, 0));
    assertThatThrownBy(() -> read("time,target,x,y,z\n0,a,1,0.5,3", radar))
        .hasMessageContainingAll("line 2", "y is 0.5", "known to be 0");
    assertThatThrownBy(() -> read("time,target,x,y,z,reflection\n0,a,1,0,3,1", radar))
        .hasMessageContaining("give rcs");
    assertThatThrownBy(() -> read("time,target,x,y,z,rcs\n0,a,1,0,3,1"))
        .hasMessageContaining("give reflection");
  }

  @Test
  void aVelocityIsStatedOrComesFromTheNeighbouringRows() throws IOException {
    // x = t², at uneven times and with a gap.
    Truth truth =
        read(
            "time,target,x,y,z,vx (cm/s),vy,vz\n0,a,0,0,3\n1,a,1,0,3,50,2,3\n2,a\n3,a,9,0,3,,,\n3.5,a,12.25,0,3,NaN,NaN,NaN\n"
                + "0,b,0,0,4\n2,b,0,1,4\n2,c,1,1,1");
    assertThat(truth.velocity("a", 1)).isEqualTo(new Point(0.5, 2, 3));
    for (int step : new int[] {0, 3, 4}) {
      Point slope = new Point(2 * truth.frames().get(step).time(), 0, 0);
      assertThat(truth.velocity("a", step).distanceTo(slope)).isLessThan(1e-12);
    }
    assertThat(truth.velocity("b", 2).distanceTo(new Point(0, 0.5, 0))).isZero();
    assertThat(truth.velocity("c", 2).length()).isZero();
  }

  @Test
  void namesABadVelocity() throws IOException {
    String header = "time,target,x,y,z,vx,vy,vz\n";
    Scenario plane = PAPER.withScene(PAPER.scene().withKnown(List.of(Axis.X)));
    assertThat(read("time,target,x,y,z,vy,vz\n0,a,0.15,0,3,1,2", plane).velocity("a", 0))
        .isEqualTo(new Point(0, 1, 2));
    assertThatThrownBy(() -> read("time,target,x,y,z,vx,vz\n0,a,1,2,3,0,0"))
        .hasMessageContaining("no column named vy");
    assertThatThrownBy(() -> read(header + "0,a,1,2,3,1,,1"))
        .hasMessageContainingAll("line 2", "empty");
    assertThatThrownBy(() -> read(header + "0,a,1,2,3,1e9,0,0"))
        .hasMessageContaining("slower than the wave");
    assertThatThrownBy(() -> read(header + "0,a,0.15,2,3,1,0,0", plane))
        .hasMessageContainingAll("line 2", "vx must be 0");
  }

  @Test
  void namesAMissingColumnAndAnUnknownUnit() {
    assertThatThrownBy(() -> read("time,target,x,y\n0,a,1,2\n"))
        .hasMessageContaining("no column named z");
    assertThatThrownBy(() -> read("time,target,x (ft),y,z\n0,a,1,2,3\n"))
        .hasMessageContaining("x (ft)");
    assertThatThrownBy(() -> read("time,target,x,y,z\n")).hasMessageContaining("no rows");
  }

  @Property(tries = 300, seed = "3")
  void anyDamageGivesAWorldOrARejection(
      @ForAll @IntRange(max = 50) int at, @ForAll @IntRange(max = 127) int character)
      throws IOException {
    StringBuilder text =
        new StringBuilder("time,target,x,y,z\n0,b,1.5,0,5\n0,a,-1,0.25,4\n0.5,a,-2,0.25,4");
    text.setCharAt(at, (char) character);
    try {
      assertThat(read(text.toString()).frames())
          .isNotEmpty()
          .allMatch(frame -> frame.positions().values().stream().allMatch(point -> point.z() > 0));
    } catch (RejectedException e) {
      assertThat(e.errors()).extracting(Notice::field).containsExactly("truth");
    }
  }

  private static Truth read(String text) throws IOException {
    return read(text, PAPER);
  }

  private static Truth read(String text, Scenario scenario) throws IOException {
    return TruthFile.read(
        new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), scenario);
  }
}
