package capa.files;

import capa.Capa;
import capa.design.Design;
import capa.estimation.Echo;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An echo on one array, read from a .npy, .npz, .mat, HDF5 or CSV file.
 *
 * @param echo with NaN in its dead cells
 * @param warnings what was assumed in reading it
 * @param variable the one that was read, in a file that names them
 * @param covered the array as the samples cover it, which stored positions may change
 */
public record EchoFile(
    Echo echo, List<Notice> warnings, @Nullable String variable, Aperture covered) {

  /** Reads an echo at one frequency, stored in the documented order. */
  public static EchoFile read(
      Path file, Aperture aperture, @Nullable String variable, @Nullable GridSize grid) {
    return read(file, new ReadOptions(variable, grid, List.of(), false), aperture, List.of());
  }

  /**
   * Reads a file, whose content tells its format. Any fault is a {@link RejectedException} on the
   * field {@code echo}.
   *
   * @param frequencies those of the band, or the carrier alone; empty for any one frequency
   */
  public static EchoFile read(
      Path file, ReadOptions options, Aperture aperture, List<Double> frequencies) {
    return read(file, options, aperture, frequencies, Limits.SNAPSHOTS);
  }

  /** The same, where users' streams add to the snapshots that a rectangle may have. */
  public static EchoFile read(
      Path file,
      ReadOptions options,
      Aperture aperture,
      List<Double> frequencies,
      int mostSnapshots) {
    return read(
        file, new Reading(aperture, frequencies, mostSnapshots, options, false, new ArrayList<>()));
  }

  /** Reads a current, which is laid out on its transmitter as an echo is on its receiver. */
  public static EchoFile readCurrent(
      Path file, Aperture aperture, List<Double> frequencies, int mostSnapshots) {
    return read(
        file,
        new Reading(
            aperture, frequencies, mostSnapshots, ReadOptions.NONE, true, new ArrayList<>()));
  }

  private static EchoFile read(Path file, Reading reading) {
    return ArrayFile.read(
        file,
        "echo",
        reading::fromVariables,
        table ->
            reading.laidOut(new CsvEcho(table, reading.options, reading.warnings).read(), null));
  }

  /** The scenario with the receiver that the samples cover. */
  public Scenario asRecorded(Scenario scenario) {
    Scene scene = scenario.scene();
    return covered.equals(scene.rx())
        ? scenario
        : scenario.withScene(scene.withApertures(scene.transmitter(), covered));
  }

  /**
   * The scenario's own design, if {@link #asRecorded} would give another: the current was made for
   * the receiver as it was stated.
   */
  public @Nullable Design designAsSent(Scenario scenario) {
    boolean designed = !scenario.scene().isOneWay() && !scenario.scene().targets().isEmpty();
    return designed && !covered.equals(scenario.scene().rx())
        ? Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)))
        : null;
  }

  private record Reading(
      Aperture aperture,
      List<Double> frequencies,
      int mostSnapshots,
      ReadOptions options,
      boolean isCurrent,
      List<Notice> warnings) {
    EchoFile fromVariables(List<Variable> stored) throws IOException {
      Variables variables = new Variables(stored, options, warnings);
      Variable echo = isCurrent ? variables.current() : variables.echo();
      NumericArray values = isCurrent ? variables.weights(echo) : variables.samples(echo);
      Map<EchoAxis, Samples.Coordinates> coordinates = new EnumMap<>(EchoAxis.class);
      for (Companion kind : List.of(Companion.FREQUENCIES, Companion.X, Companion.Y)) {
        Variable found = variables.companion(echo, kind).orElse(null);
        if (found != null && found.isReal()) {
          coordinates.put(
              EchoAxis.of(kind.documentedName()),
              new Samples.Coordinates(found.name().label(), found.load()));
        }
      }
      for (Companion calibration : List.of(Companion.BACKGROUND, Companion.REFERENCE)) {
        variables
            .companion(echo, calibration)
            .ifPresent(
                found ->
                    warnings.add(
                        new Notice(
                            "unused-variable",
                            "echo",
                            found.quoted()
                                + " was not applied, since only a recording, with rx and frequencies, has one")));
      }
      String name = echo.name().text();
      return laidOut(
          new Samples(values, coordinates, options.complexOrder()), name.isEmpty() ? null : name);
    }

    EchoFile laidOut(Samples samples, @Nullable String variable) {
      EchoLayout layout =
          new EchoLayout(aperture, frequencies, options.grid(), mostSnapshots, samples, warnings);
      Echo echo = layout.echo();
      Aperture covered = layout.covered();
      return new EchoFile(
          options.conjugated() ? new Echo(echo.grid(), echo.samples().conjugate()) : echo,
          List.copyOf(warnings),
          variable,
          covered);
    }
  }
}
