import capa.Capa;
import capa.bound.Bound;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import java.util.Locale;

/** Designs the current for two targets, and prints its Cramér-Rao bound. */
public final class TwoTargets {
  private TwoTargets() {}

  public static void main(String[] arguments) {
    Aperture tx = Aperture.of(-1, 0, -0.5, 0.5);
    Aperture rx = Aperture.of(0, 1, -0.5, 0.5);
    List<Target> targets =
        List.of(
            Target.at(new Point(-5, 0, 5), new Complex(10, 10)),
            Target.at(new Point(5, 0, 5), new Complex(10, 10)));
    Scene scene = new Scene(28e9, tx, rx, 0.1, 5.6e-3, ArrayKind.CONTINUOUS, targets);

    Bound bound = Capa.run(Scenario.of("two-targets", scene)).bound();
    System.out.printf(Locale.ROOT, "The bound's trace is %.6e m^2%n", bound.trace());
  }
}
