package capa.cli.output;

import capa.estimation.ArrayCalibration;
import capa.estimation.Calibration;
import capa.files.WholeFile;
import capa.scene.Point;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the estimated errors as CSV, with a row for each element and 0 for a kind not stated. */
final class CalibrationFile {
  private CalibrationFile() {}

  static void write(Path file, Calibration calibration) throws IOException {
    WholeFile.write(
        file,
        out -> {
          out.write(
              "array,element,gain_db,phase_deg,dx_m,dy_m,dz_m\n".getBytes(StandardCharsets.UTF_8));
          write(out, "tx", calibration.tx());
          write(out, "rx", calibration.rx());
        });
  }

  private static void write(OutputStream out, String name, @Nullable ArrayCalibration array)
      throws IOException {
    if (array == null) {
      return;
    }
    List<Point> shifts = array.position();
    int count = Math.max(shifts.size(), Math.max(array.gain().length, array.phase().length));
    for (int i = 0; i < count; i++) {
      Point shift = shifts.isEmpty() ? Point.ZERO : shifts.get(i);
      String row = name + "," + i;
      for (double value :
          new double[] {
            at(array.gain(), i), at(array.phase(), i), shift.x(), shift.y(), shift.z()
          }) {
        row += "," + value;
      }
      out.write((row + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  private static double at(double[] values, int index) {
    return values.length == 0 ? 0 : values[index];
  }
}
