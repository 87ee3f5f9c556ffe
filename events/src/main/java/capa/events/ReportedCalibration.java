package capa.events;

import capa.estimation.ArrayCalibration;
import capa.estimation.Calibration;
import capa.estimation.Estimation;
import capa.scenario.Notice;
import capa.scene.Point;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a calibration small enough for a report, which has to fit in one message. */
final class ReportedCalibration {
  /** So many rounded numbers take about 10 MB of JSON. */
  static final int MAX_NUMBERS = 1_000_000;

  private static final MathContext DIGITS = new MathContext(5);

  private ReportedCalibration() {}

  /** The estimation with its calibration rounded, or left out with a warning if it is too long. */
  static Estimation of(Estimation found) {
    Calibration full = found.calibration();
    if (full == null) {
      return found;
    }
    long numbers = numbers(full.tx()) + numbers(full.rx());
    List<Notice> warnings = new ArrayList<>(found.warnings());
    if (numbers > MAX_NUMBERS) {
      warnings.add(
          Notice.of(
              "calibration-left-out",
              "estimation.selfCalibrate",
              "estimated %d errors, but a report holds at most %d, so they are not listed; the positions are still calibrated",
              numbers,
              MAX_NUMBERS));
    }
    return new Estimation(
        found.search(),
        found.targets(),
        found.currentKnown(),
        found.residual(),
        found.spectra(),
        found.map(),
        List.copyOf(warnings),
        found.noise(),
        found.explained(),
        numbers > MAX_NUMBERS ? null : new Calibration(rounded(full.tx()), rounded(full.rx())));
  }

  private static long numbers(@Nullable ArrayCalibration array) {
    return array == null
        ? 0
        : 3L * array.position().size() + array.gain().length + array.phase().length;
  }

  private static @Nullable ArrayCalibration rounded(@Nullable ArrayCalibration array) {
    return array == null
        ? null
        : new ArrayCalibration(
            rounded(array.gain()),
            rounded(array.phase()),
            array.position().stream().map(shift -> Point.of(rounded(shift.toArray()))).toList());
  }

  private static double[] rounded(double[] values) {
    return Arrays.stream(values)
        .map(x -> Double.isFinite(x) ? new BigDecimal(x, DIGITS).doubleValue() : x)
        .toArray();
  }
}
