package capa.estimation;

import capa.estimation.select.TargetSet;
import capa.model.ArrayGeometry;
import capa.model.Beamformer;
import capa.model.CondensedMeasurements;
import capa.model.Measurements;
import capa.model.MotionCompensation;
import capa.model.Physics;
import capa.model.PropagationPath;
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

  /** A picture of moving targets is focused on at most this many of them. */
  private static final int MAX_VIEWS = 8;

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
   * Those of a recording are from the channels that were searched.
   */
  static List<Spectrum> of(
      SignalModel model, TargetSet whole, List<Integer> targets, int count, boolean recording) {
    Measurements all = whole.model().data();
    Measurements data = recording && count > 0 && whole.isOfPoints() ? all.thinned() : all;
    TargetSet set = data == all ? whole : TargetSet.of(whole.model().of(data), whole.targets());
    List<Spectrum> spectra = new ArrayList<>();
    List<Axis> axes = model.parameters().freeAxes();
    Resolution resolution = Resolution.of(model);
    for (int index = 0; count > 0 && index < targets.size(); index++) {
      Scatterer target = set.get(targets.get(index)).withEnvelope(null);
      List<Point> ends = ends(resolution, model.rx(), axes, target.position());
      Measurements echo = alone(set, target).compensatedFor(target).data();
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

  private static SignalModel alone(TargetSet set, Scatterer target) {
    SignalModel model = set.model();
    return model.of(model.of(set.residualSamples()).plus(1, List.of(target)));
  }

  /**
   * The spectrum along the radial velocity of one of a set's targets, within one unambiguous span.
   */
  static VelocitySpectrum ofVelocity(TargetSet set, Scatterer target, int count) {
    SignalModel echo = alone(set, target);
    Point outwards =
        target.position().length() > 0
            ? target.position().unit()
            : echo.directions(target.position()).get(0);
    double growth = new PropagationPath(echo, target.position()).gradient().dot(outwards);
    double reach =
        Math.min(
            BEAMS * Resolution.BEAM / set.resolution().ofPathRate(),
            echo.data().wavelength() / (2 * echo.data().times().interval()));
    Interval changes = new Interval(-reach, reach);
    double[] power =
        MotionCompensation.power(
            echo,
            target,
            IntStream.range(0, count)
                .mapToDouble(i -> Math.signum(growth) * changes.sample(i, count))
                .toArray());
    // As in the other spectra, the share is of the echo once its pulses have been summed.
    double energy = echo.compensatedFor(target).data().energy();
    double radial = target.velocity().dot(outwards);
    double half = reach / Math.max(Math.abs(growth), PropagationPath.MIN_GROWTH);
    return new VelocitySpectrum(
        new Interval(radial - half, radial + half),
        Arrays.stream(power).map(value -> energy > 0 ? Math.min(1, value / energy) : 0).toArray());
  }

  /**
   * An echo with no axis of time as it is; any other once for each of the first few targets,
   * compensated for its motion.
   */
  static List<SignalModel> views(SignalModel model, List<Scatterer> targets) {
    return model.isTimed() && !targets.isEmpty()
        ? targets.stream().limit(MAX_VIEWS).map(model::compensatedFor).toList()
        : List.of(model.of(MotionCompensation.ofPathRate(model.data(), 0)));
  }

  /** The highest share over the {@link #views} of a set's echo, at each point of a plane. */
  static @Nullable PlaneMap map(SignalModel model, TargetSet set, @Nullable Plane plane) {
    if (plane == null) {
      return null;
    }
    List<SignalModel> views = views(set.model(), set.get(set.strongestFirst()));
    Limits.requireAffordableMap(
        plane,
        (long) model.data().channels().count() * model.data().frequencyCount() * views.size(),
        "estimation.map");
    double[] highest = new double[plane.rows() * plane.columns()];
    for (SignalModel view : views) {
      double[] shares = shares(model.of(view.data()), plane.points(), set.model().data().energy());
      Arrays.setAll(highest, i -> Math.max(highest[i], shares[i]));
    }
    return PlaneMap.of(plane, highest);
  }

  private static double[] shares(SignalModel model, List<Point> points, double energy) {
    return Arrays.stream(Beamformer.exactPower(model, points))
        .map(power -> energy > 0 ? Math.min(1, power / energy) : 0)
        .toArray();
  }
}
