package capa.estimation;

import capa.estimation.select.TargetSet;
import capa.model.ArrayGeometry;
import capa.model.Beamformer;
import capa.model.CondensedMeasurements;
import capa.model.Measurements;
import capa.model.Physics;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scenario.Limits;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The matched filter's power along lines through each estimate and over a plane, for plots. */
public final class Spectra {
  /** Each spectrum reaches this many beams to either side. */
  private static final double BEAMS = 5;

  private Spectra() {}

  /** The ends of the spectra through a point, as the receiver alone resolves it. */
  public static List<Point> ends(Physics physics, Point point) {
    return ends(Resolution.of(physics), physics.rx(), physics.parameters().freeAxes(), point);
  }

  /**
   * The first and the last point along each axis in turn. They keep half way clear of the receiver.
   */
  private static List<Point> ends(
      Resolution resolution, ArrayGeometry rx, List<Axis> axes, Point point) {
    Point clearance = rx.clearance(point);
    List<Point> ends = new ArrayList<>();
    for (Axis axis : axes) {
      double reach = BEAMS * Resolution.BEAM / resolution.lengthOf(point, axis.unit());
      double halfWay = clearance.length() / 2 / Math.abs(clearance.unit().along(axis));
      Point half =
          axis.unit()
              .times(Math.min(reach, Math.min(halfWay, point.length() + clearance.length())));
      ends.addAll(List.of(point.minus(half), point.plus(half)));
    }
    return ends;
  }

  /**
   * The spectra of some targets of a set, numbered in this order. Each target is taken as a point.
   */
  static List<Spectrum> of(SignalModel model, TargetSet set, List<Integer> targets, int count) {
    List<Spectrum> spectra = new ArrayList<>();
    List<Axis> axes = model.parameters().freeAxes();
    Resolution resolution = Resolution.of(model);
    for (int index = 0; count > 0 && index < targets.size(); index++) {
      Scatterer target = set.get(targets.get(index)).withEnvelope(null);
      List<Point> ends = ends(resolution, model.rx(), axes, target.position());
      Measurements echo = model.of(set.residualSamples()).plus(1, List.of(target));
      double energy = echo.energy();
      List<Point> points = new ArrayList<>();
      List<Interval> spans = new ArrayList<>();
      for (Axis axis : axes) {
        Interval span =
            new Interval(
                ends.get(2 * spans.size()).along(axis), ends.get(2 * spans.size() + 1).along(axis));
        spans.add(span);
        IntStream.range(0, count)
            .forEach(i -> points.add(target.position().with(axis, span.sample(i, count))));
      }
      double[] shares =
          shares(
              model.of(CondensedMeasurements.around(echo, target.position(), ends)),
              points,
              energy);
      for (int a = 0; a < axes.size(); a++) {
        spectra.add(
            new Spectrum(
                index,
                axes.get(a),
                spans.get(a),
                Arrays.copyOfRange(shares, a * count, (a + 1) * count)));
      }
    }
    return spectra;
  }

  static @Nullable PlaneMap map(SignalModel model, @Nullable Plane plane) {
    if (plane == null) {
      return null;
    }
    Measurements data = model.data();
    Limits.requireAffordableMap(
        plane, (long) data.channels().count() * data.frequencyCount(), "estimation.map");
    return PlaneMap.of(plane, shares(model, plane.points(), data.energy()));
  }

  private static double[] shares(SignalModel model, List<Point> points, double energy) {
    return Arrays.stream(Beamformer.exactPower(model, points))
        .map(power -> energy > 0 ? Math.min(1, power / energy) : 0)
        .toArray();
  }
}
