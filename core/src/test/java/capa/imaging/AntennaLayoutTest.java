package capa.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import capa.model.Channels;
import capa.model.Parameters;
import capa.model.PlainEchoes;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AntennaLayoutTest {
  private static final Point ORIGIN = new Point(0, 0, 0);

  @Test
  void aRingNeedsEightAntennas() {
    assertThat(layout(ring(8), List.of()).levelAxes()).containsExactly(Axis.Z);
    assertThat(layout(ring(7), List.of()).levelAxes()).isEmpty();
    Box interior = layout(ring(8), List.of(Axis.Z)).interior(ORIGIN).orElseThrow();
    assertThat(interior.low().distanceTo(new Point(-1, -1, 0))).isLessThan(1e-12);
    assertThat(interior.high().distanceTo(new Point(1, 1, 0))).isLessThan(1e-12);
  }

  @Test
  void aLineLooksIntoItsPlaneWithZ() {
    assertThat(layout(List.of(ORIGIN, new Point(0.1, 0, 0)), List.of()).levelAxes())
        .containsExactly(Axis.Y);
  }

  @Test
  void aPanelAtTheOriginLooksAlongZ() {
    AntennaLayout layout = layout(PlainEchoes.scan(4).rx(), List.of());
    assertThat(layout.everywhere(ORIGIN, null).contains().test(new Point(0, 0, 1))).isTrue();
    assertThat(layout.everywhere(ORIGIN, null).contains().test(new Point(0, 0, -1))).isFalse();
    assertThat(layout.mirrorImage(new Point(0, 0, 1))).isEmpty();
  }

  @Test
  void aTiltedPanelLooksTowardsTheOriginAndHasAMirrorImage() {
    // The panel lies in the plane x + z = 10.
    AntennaLayout layout =
        layout(
            PlainEchoes.scan(4).rx().stream()
                .map(at -> new Point(5 + at.x(), at.y(), 5 - at.x()))
                .toList(),
            List.of());
    Point image = new Point(10, 0, 10);
    assertThat(layout.everywhere(ORIGIN, null).contains().test(ORIGIN)).isTrue();
    assertThat(layout.everywhere(ORIGIN, null).contains().test(image)).isFalse();
    assertThat(layout.mirrorImage(ORIGIN).orElseThrow().distanceTo(image)).isLessThan(1e-9);
  }

  private static List<Point> ring(int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> new Point(Math.cos(2 * Math.PI * i / count), Math.sin(2 * Math.PI * i / count), 0))
        .toList();
  }

  private static AntennaLayout layout(List<Point> antennas, List<Axis> known) {
    return new AntennaLayout(
        Channels.at(antennas, List.of(), 0.03),
        Parameters.of(known, Coherence.NONE, List.of(2 * Math.PI / 0.03)));
  }
}
