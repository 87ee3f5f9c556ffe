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
 * @param echo the samples, with NaN in the cells that are missing
 * @param warnings what was assumed in reading it
 * @param variable the one that was read, in a file that names them
 * @param covered the array as the samples cover it, which differs from the scenario's if the file
 *     stores other positions
 */
public record EchoFile(
    Echo echo, List<Notice> warnings, @Nullable String variable, Aperture covered) {

  /** Reads an echo at one frequency, stored in the documented order. */
  public static EchoFile read(
      Path file, Aperture aperture, @Nullable String variable, @Nullable GridSize grid) {
    return read(file, new ReadOptions(variable, grid, List.of(), null), aperture, List.of());
  }

  /**
   * Reads a file, whose content tells its format. Any fault is a {@link RejectedException} on the
   * field {@code echo}.
   *
   * @param frequencies those of the band, or the carrier alone; empty for any one frequency
   */
  public static EchoFile read(
      Path file, ReadOptions options, Aperture aperture, List<Double> frequencies) {
    return read(
        file,
        new EchoReader(
            aperture, frequencies, null, Limits.SNAPSHOTS, options, false, new ArrayList<>()));
  }

  /** Reads an echo on a scene's receiver, with its frequencies and any pulses. */
  public static EchoFile read(Path file, ReadOptions options, Scene scene) {
    return read(
        file,
        new EchoReader(
            scene.rx(),
            scene.frequencies(),
            EchoAxis.pulses(scene),
            Limits.snapshots(scene),
            options,
            false,
            new ArrayList<>()));
  }

  /** Reads a current, which is laid out on its transmitter as an echo is on its receiver. */
  public static EchoFile readCurrent(
      Path file, Aperture aperture, List<Double> frequencies, int maxSnapshots) {
    return read(
        file,
        new EchoReader(
            aperture, frequencies, null, maxSnapshots, ReadOptions.NONE, true, new ArrayList<>()));
  }

  private static EchoFile read(Path file, EchoReader reader) {
    return ArrayFile.read(
        file,
        "echo",
        reader::fromVariables,
        table -> reader.laidOut(new CsvEcho(table, reader.options, reader.warnings).read(), null));
  }

  /** The scenario with the receiver that the samples cover. */
  public Scenario asRecorded(Scenario scenario) {
    Scene scene = scenario.scene();
    return covered.equals(scene.rx())
        ? scenario
        : scenario.withScene(scene.withApertures(scene.transmitter(), covered));
  }

  /**
   * The design of the scenario as it was stated, if {@link #asRecorded} changes the receiver, and
   * null otherwise. The current that was sent was designed for the stated receiver.
   */
  public @Nullable Design designAsSent(Scenario scenario) {
    boolean designed = !scenario.scene().isOneWay() && !scenario.scene().targets().isEmpty();
    return designed && !covered.equals(scenario.scene().rx())
        ? Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)))
        : null;
  }

  private record EchoReader(
      Aperture aperture,
      List<Double> frequencies,
      @Nullable Integer pulses,
      int maxSnapshots,
      ReadOptions options,
      boolean isCurrent,
      List<Notice> warnings) {
    EchoFile fromVariables(List<Variable> stored) throws IOException {
      Variables variables = new Variables(stored, options, warnings);
      Variable echo = isCurrent ? variables.current() : variables.echo();
      NumericArray values = isCurrent ? variables.weights(echo) : variables.samples(echo);
      Map<EchoAxis, StoredEcho.Coordinates> coordinates = new EnumMap<>(EchoAxis.class);
      for (AuxiliaryVariable kind :
          List.of(AuxiliaryVariable.FREQUENCIES, AuxiliaryVariable.X, AuxiliaryVariable.Y)) {
        Variable found = variables.auxiliary(echo, kind).orElse(null);
        if (found != null && found.isReal()) {
          coordinates.put(
              EchoAxis.of(kind.documentedName()),
              new StoredEcho.Coordinates(found.name().label(), found.load()));
        }
      }
      for (AuxiliaryVariable calibration :
          List.of(AuxiliaryVariable.BACKGROUND, AuxiliaryVariable.REFERENCE)) {
        variables
            .auxiliary(echo, calibration)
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
          new StoredEcho(values, coordinates, options.complexOrder()),
          name.isEmpty() ? null : name);
    }

    EchoFile laidOut(StoredEcho samples, @Nullable String variable) {
      EchoLayout layout =
          new EchoLayout(
              aperture, frequencies, pulses, options.grid(), maxSnapshots, samples, warnings);
      Echo echo = layout.echo();
      Aperture covered = layout.covered();
      PhaseConvention phase = options.phase();
      return new EchoFile(
          phase == null ? echo : phase.applyTo(echo), List.copyOf(warnings), variable, covered);
    }
  }
}
