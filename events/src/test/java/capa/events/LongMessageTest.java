package capa.events;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The strings of a long message are read as those of a short one are. */
class LongMessageTest {
  private static final String LONG = "AQ+/".repeat(10_000);

  @Test
  void everyKindOfStringReadsBack() {
    Map<String, Object> tree =
        Map.of(
            "data",
            LONG,
            "others",
            List.of("", "two words", "λ/2", "a\"b", "a\\", LONG + "\n" + LONG, "end"));
    String text = new String(Json.write(tree), UTF_8);

    assertThat(Json.parse(text.getBytes(UTF_8))).isEqualTo(tree);
    assertThat(Json.parse(("\uFEFF " + text).getBytes(UTF_8))).isEqualTo(tree);
    assertThat(Json.parse(text.getBytes(UTF_16BE))).isEqualTo(tree);
  }

  @Test
  void aBrokenStringIsMalformed() {
    for (String text : List.of("[\"" + LONG, "[\"" + LONG + "\n\"]")) {
      assertThatThrownBy(() -> Json.parse(text.getBytes(UTF_8)))
          .isInstanceOf(MalformedException.class);
    }
  }
}
