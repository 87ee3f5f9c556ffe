package capa.events;

import capa.scenario.Limits;
import capa.scene.Band;
import capa.scene.Coherence;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;

/** Reads and writes {@code band}: a width and a count, or a list of frequencies. */
final class BandFields {
  /** A band's rounded ends determine its width to about this many digits. */
  private static final int WIDTH_DIGITS = 15;

  private BandFields() {}

  static Band read(Field field, double carrier) {
    field.only("width", "count", "frequencies", "coherence");
    Field listed = field.get("frequencies");
    if (listed.isPresent()) {
      field.get("width").refuse("cannot be given together with frequencies; keep one");
      field.get("count").refuse("cannot be given together with frequencies; keep one");
      return new Band(frequencies(listed), coherence(field));
    }
    Field width = field.require("width");
    double hertz = width.number(Quantity.FREQUENCY, 1);
    int count = field.require("count").count(Limits.FREQUENCIES, "frequencies");
    if (hertz < 0 || (hertz == 0 && count > 1)) {
      width.reject("out-of-range", "must be above 0");
    }
    return Band.around(carrier, hertz, count, coherence(field));
  }

  static Coherence coherence(Field band) {
    return band.get("coherence").choice(Coherence.values(), Coherence.FULL);
  }

  /**
   * Writes a band as a width and a count if a short number reproduces its frequencies exactly, and
   * as a list otherwise.
   */
  static Map<String, Object> write(Band band, double carrier) {
    List<Double> all = band.frequencies();
    int count = all.size();
    double width = count < 2 ? 0 : (all.get(count - 1) - all.get(0)) * count / (count - 1);
    for (int digits = 1; digits <= WIDTH_DIGITS && width > 0 && Double.isFinite(width); digits++) {
      double rounded = new BigDecimal(width).round(new MathContext(digits)).doubleValue();
      if (Band.around(carrier, rounded, count, band.coherence()).equals(band)) {
        return TreeWriter.object("width", rounded, "count", count, "coherence", band.coherence());
      }
    }
    return TreeWriter.object("frequencies", all, "coherence", band.coherence());
  }

  private static List<Double> frequencies(Field field) {
    if (field.value() instanceof List<?> list
        && !field.isWithin(list.size(), Limits.FREQUENCIES, "frequencies")) {
      return List.of();
    }
    return field.oneOrMore().stream().map(item -> item.number(Quantity.FREQUENCY, 1)).toList();
  }
}
