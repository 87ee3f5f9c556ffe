package capa.scenario;

/** The number of nodes or cells along x and y. */
public record GridSize(int nx, int ny) {
  public long count() {
    return (long) nx * ny;
  }
}
