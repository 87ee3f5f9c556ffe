package capa.tracking;

import capa.model.ArrayGeometry;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.QuadratureOptions;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Target;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The wide beam of a search. It illuminates the whole field of view by diverging from a focus close
 * to the transmitter.
 */
final class SearchBeam {
  /** A focus at this distance, as a share of the array's side, spreads the beam over ±68°. */
  private static final double FOCUS = 0.2;

  /**
   * The focus moves outwards in steps of this many wavelengths, until it is half a step from every
   * element.
   */
  private static final double STEP = 0.3;

  private static final Complex ONE = new Complex(1, 0);

  private SearchBeam() {}

  /**
   * The loop's scenario with the search beam as its current, and with no users. Its one target is
   * not searched for, and only anchors the design.
   */
  static Scenario of(Scenario base) {
    FieldOfView view = FieldOfView.of(base);
    Point focus = focus(view.physics().tx());
    DesignOptions plain =
        DesignOptions.DEFAULT
            .withBasis(BasisKind.MATCHED)
            .withSteering(base.design().steering())
            .withAmplitude(base.design().amplitude())
            .withPhaseBits(base.design().phaseBits());
    if (view.known().isEmpty()
        && view.clearance(focus) > 0
        && view.physics().arrays().stream().allMatch(ArrayGeometry::isRectangle)) {
      return withTarget(base, focus).withDesign(plain.withFixedWeights(List.of(ONE)));
    }
    // In other scenes a target at the focus would be invalid or have no bound. So the target is
    // another point, whose beam has the weight 0.
    Point target = placeholderTarget(base, view);
    List<Anchor> anchors =
        Stream.of(target, focus).map(point -> new Anchor(0, point, BasisKind.MATCHED)).toList();
    List<Complex> weights =
        base.designedFor().scene().frequencies().stream()
            .flatMap(frequency -> Stream.of(new Complex(0, 0), ONE))
            .toList();
    return withTarget(base, target)
        .withDesign(plain.withWarmStart(new WarmStart(anchors, weights)).withMaxIterations(0));
  }

  private static Scenario withTarget(Scenario base, Point position) {
    return base.withScene(
            base.scene().withUsers(List.of()).withTargets(List.of(Target.at(position, ONE))))
        .withQuadrature(QuadratureOptions.DEFAULT);
  }

  private static Point focus(ArrayGeometry tx) {
    double side =
        DoubleStream.of(tx.aperture().x().length(), tx.aperture().y().length())
            .filter(length -> length > 0)
            .min()
            .orElse(tx.wavelength());
    Point focus = tx.centre().plus(tx.facing().times(FOCUS * side));
    while (!tx.isRectangle() && tx.clearance(focus).length() < STEP / 2 * tx.wavelength()) {
      focus = focus.plus(tx.facing().times(STEP * tx.wavelength()));
    }
    return focus;
  }

  /** The first guess, or else a point that is clear of both arrays and off their axes. */
  private static Point placeholderTarget(Scenario base, FieldOfView view) {
    if (!base.scene().targets().isEmpty()) {
      return view.anchor();
    }
    ArrayGeometry rx = view.physics().rx();
    ArrayGeometry tx = view.physics().tx();
    Point between = rx.centre().plus(tx.centre()).times(0.5);
    double reach = 2 * Math.max(rx.radius(), tx.radius()) + 16 * rx.wavelength();
    Point askew = rx.aperture().pose().turnToScene(new Point(0.3, 0.5, 1));
    return DoubleStream.of(1, 0.25, 4, 16, -1)
        .mapToObj(share -> view.projected(between.plus(askew.times(share * reach))))
        .filter(view::canFocusOn)
        .findFirst()
        .orElseThrow(
            () ->
                new RejectedException(
                    new Notice(
                        "no-targets",
                        "targets",
                        "must list a first guess, since the arrays' poses do not tell where a target can be")));
  }
}
