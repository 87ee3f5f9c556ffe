package capa;

import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.Units;
import java.util.List;

/** Radar scenes with two lines of elements along x, half a wavelength apart, and y known. */
public final class Lines {
  private Lines() {}

  /** The receiver is at the origin, and the transmitter is {@code baseline} metres along x. */
  public static Scene of(int count, double baseline, double speed, double snr, Target... targets) {
    double frequency = 28e9;
    Aperture line = Aperture.of(new Shape.Line(count, speed / frequency / 2));
    Aperture tx = line.withPose(Pose.at(new Point(baseline, 0, 0)));
    return new Scene(frequency, tx, line, 1, 1, ArrayKind.CONTINUOUS, List.of(targets))
        .withUnits(Units.RADAR)
        .withKnown(List.of(Axis.Y))
        .withSpeed(speed)
        .withSnr(snr);
  }

  /** A target of 1 m² at a range in metres and an azimuth in degrees. */
  public static Target target(double range, double azimuth) {
    return Target.ofStrength(new Polar(range, azimuth, 0).toPoint(), 1, 0);
  }
}
