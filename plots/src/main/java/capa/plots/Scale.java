package capa.plots;

/**
 * An axis.
 *
 * @param label the quantity and its unit
 * @param min the lower end, or NaN to fit the data
 * @param max the upper end, or NaN to fit the data
 */
public record Scale(String label, boolean logarithmic, double min, double max) {
  public static Scale linear(String label) {
    return new Scale(label, false, Double.NaN, Double.NaN);
  }

  public static Scale log(String label) {
    return new Scale(label, true, Double.NaN, Double.NaN);
  }

  public Scale between(double low, double high) {
    return new Scale(label, logarithmic, low, high);
  }

  boolean shows(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }
}
