package capa.events.tracking;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.events.Events;
import capa.events.MalformedException;
import capa.events.TreeWriter;
import capa.scenario.Look;
import capa.scenario.TrackingOptions;
import capa.scene.Scene;
import capa.tracking.Loop;
import capa.tracking.ReusableDesign;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples of version 1 must stay readable for ever. */
class TrackFormatsTest {
  @Test
  void aStoredStateStillPlansItsLookAndHoldsItsStep() throws IOException {
    LoopState state = Events.decode(sample("track-state"), LoopState.class);
    assertThat(state.loop().scenario().tracking().look().time()).isEqualTo(0.2);
    assertThat(state.loop().scenario().design().warmStart()).isNotNull();
    TrackEvent step = Events.decode(sample("track"), TrackEvent.class);
    assertThat(step).usingRecursiveComparison().isEqualTo(state.event());
    assertThat(step.targets()).extracting(TrackEvent.Followed::id).containsExactly("A", "B");
  }

  /** A tracker of the last release refuses a state with a field that it does not know. */
  @Test
  void aLoopWithoutPulsesStoresNoNewField() throws IOException {
    Loop loop = Events.decode(sample("track-state"), LoopState.class).loop();
    Scene scene = loop.scenario().scene();
    assertThat(
            TreeWriter.write(
                    ReusableDesign.of(
                        List.of("A", "B"),
                        scene,
                        PlannedLook.of(loop.scenario()).compute().design().toDesign()))
                .toString())
        .contains("optimisedFor", "uncertainty")
        .doesNotContain("velocity");
  }

  @Test
  void commandsReadBackEqual() throws IOException {
    TrackCommand start = TrackCommands.read(sample("track-command"), "made-up");
    assertThat(((TrackCommand.Start) start).scenario().tracking())
        .isEqualTo(new TrackingOptions(2, 0.5, 0.02, 0, null));
    for (TrackCommand command :
        List.of(
            start,
            new TrackCommand.Stop("a", null),
            new TrackCommand.Stop("a", "r"),
            new TrackCommand.Skip("a", new Look("r", 3, 0.1, 0.3)))) {
      assertThat(TrackCommands.read(TrackCommands.write(command), "other")).isEqualTo(command);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "null", "[1]", "{}", "{\"action\":\"stop\"}", "{\"action\":\"start\"}"})
  void aCommandForNoLoopIsMalformed(String text) {
    assertThatThrownBy(() -> read(text)).isInstanceOf(MalformedException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'action':'halt'",
        "'action':'stop','rn':'x'",
        "'action':'skip'",
        "'action':'stop','version':2"
      })
  void aBadCommandForALoopIsAnswered(String fields) {
    assertThat(read(("{'id':'a'," + fields + "}").replace('\'', '"')))
        .isInstanceOf(TrackCommand.Invalid.class)
        .extracting(TrackCommand::id)
        .isEqualTo("a");
  }

  @Property(tries = 300, seed = "4")
  void anyDamageGivesACommandOrIsMalformed(
      @ForAll @IntRange(max = 10_000) int at, @ForAll byte value) throws IOException {
    byte[] bytes = sample("track-command");
    bytes[at % bytes.length] = value;
    try {
      assertThat(TrackCommands.read(bytes, "made-up").id()).isNotBlank();
    } catch (MalformedException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  private static TrackCommand read(String text) {
    return TrackCommands.read(text.getBytes(UTF_8), "made-up");
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in = TrackFormatsTest.class.getResourceAsStream("/v1/" + name + ".json")) {
      return in.readAllBytes();
    }
  }
}
