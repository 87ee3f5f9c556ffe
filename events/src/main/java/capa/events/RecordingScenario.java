package capa.events;

import capa.estimation.Recording;
import capa.estimation.RecordingOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Scene;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The scenario of a {@link Recording}, which holds its own antennas and frequencies.
 *
 * @param speed of the wave in m/s, for a recording that states none
 */
public record RecordingScenario(String id, RecordingOptions options, @Nullable Double speed) {
  private static final String HELD = "the recording holds its own antennas and frequencies";
  private static final String SIMULATED = "it describes a simulated echo";

  /** Why a field of other scenarios has no place in this one. */
  private static final Map<String, String> REASONS =
      Map.of(
          "frequency", HELD,
          "tx", HELD,
          "rx", HELD,
          "array", HELD,
          "link", "a recording with no tx is one-way",
          "targets", "the search is blind; estimation.count and estimation.region can guide it",
          "known",
              "a number in place of a span in estimation.region says that a coordinate is known",
          "snr", "give noise, or leave it to be estimated",
          "samples", "noise is that of the samples as they are stored");

  private static final List<String> TAKEN =
      List.of("id", "version", "$schema", "band", "noise", "speed", "estimation");

  /** Every option at its default. */
  public static RecordingScenario of(String id) {
    return new RecordingScenario(id, RecordingOptions.DEFAULT, null);
  }

  /** Reads a tree that {@link Json} parsed, or throws a {@link RejectedException}. */
  public static RecordingScenario fromTree(Object tree) {
    Field root = Field.root(tree);
    RecordingScenario scenario = read(root);
    if (!root.errors().isEmpty()) {
      throw new RejectedException(root.errors());
    }
    return scenario;
  }

  /** The recording at this scenario's speed. */
  public Recording applyTo(Recording recording) {
    if (speed == null) {
      return recording;
    }
    if (recording.speed() != Scene.LIGHT_SPEED && recording.speed() != speed) {
      throw new RejectedException(
          Notice.of(
              "conflict",
              "speed",
              "is %s m/s, but the recording states %s m/s; keep one",
              speed,
              recording.speed()));
    }
    return new Recording(
        recording.echo(), recording.rx(), recording.tx(), recording.frequencies(), speed);
  }

  static RecordingScenario read(Field given) {
    Field root = ScenarioFields.checked(given);
    for (String name : ScenarioFields.NAMES) {
      if (!TAKEN.contains(name)) {
        refuse(root.get(name), REASONS.getOrDefault(name, SIMULATED));
      }
    }
    Field band = root.get("band").only("coherence", "width", "count", "frequencies");
    List.of("width", "count", "frequencies").forEach(name -> refuse(band.get(name), HELD));
    Field estimation = root.get("estimation");
    EstimationOptions search = OptionFields.estimation(estimation);
    if (search.search() != Search.BLIND) {
      refuse(estimation.get("search"), "its search is always blind");
    }
    refuse(estimation.get("radius"), "its search is always blind");
    refuse(estimation.get("grid"), SIMULATED);
    RecordingScenario scenario =
        new RecordingScenario(
            root.get("id").text(),
            new RecordingOptions(
                BandFields.coherence(band),
                root.get("noise").optional(noise -> noise.number(Quantity.WATTS, 1)),
                search.withSearch(Search.BLIND)),
            root.get("speed").optional(speed -> speed.number(Quantity.SPEED, 1)));
    return scenario.id.isEmpty()
        ? scenario.withId(ScenarioReader.madeUpId(Json.write(scenario.toTree())))
        : scenario;
  }

  RecordingScenario withId(String value) {
    return new RecordingScenario(value, options, speed);
  }

  Map<String, Object> toTree() {
    return TreeWriter.object(
        "version",
        Events.VERSION,
        "id",
        id,
        "band",
        TreeWriter.object("coherence", options.coherence()),
        "speed",
        speed,
        "noise",
        options.noise(),
        "estimation",
        ScenarioWriter.changed(options.estimation(), RecordingOptions.DEFAULT.estimation()));
  }

  private static void refuse(Field field, String reason) {
    field.refuse("has no place with a recording: " + reason);
  }
}
