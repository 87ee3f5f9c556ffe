package capa.events;

/** The seconds that each stage spent computing. */
public record Timings(double geometry, double integration, double optimization, double estimation) {
  public static final Timings NONE = new Timings(0, 0, 0, 0);

  public Timings withGeometry(double seconds) {
    return new Timings(seconds, integration, optimization, estimation);
  }

  public Timings withIntegration(double seconds) {
    return new Timings(geometry, seconds, optimization, estimation);
  }

  public Timings withOptimization(double seconds) {
    return new Timings(geometry, integration, seconds, estimation);
  }

  public Timings withEstimation(double seconds) {
    return new Timings(geometry, integration, optimization, seconds);
  }

  public double total() {
    return geometry + integration + optimization + estimation;
  }
}
