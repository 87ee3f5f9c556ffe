package capa.scene;

/** A closed range of one coordinate, in metres. */
public record Interval(double min, double max) {
  public double length() {
    return max - min;
  }

  public double centre() {
    return (min + max) / 2;
  }

  public double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }

  /** The i-th of {@code count} evenly spaced values that include both ends. */
  public double sample(int i, int count) {
    return count == 1 ? centre() : min + length() * i / (count - 1);
  }
}
