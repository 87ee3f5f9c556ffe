package capa.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioStreamTest {
  private static final String A = Samples.JSON;
  private static final String B = A.replace("\"a\"", "\"b\"");

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true"
  })
  void readsEveryUnicodeEncoding(String charset, boolean marked) {
    String text =
        (marked ? Character.toString(0xFEFF) : "")
            + A.replace("\"a\"", "\"größe\"")
            + "\r\n\r\n"
            + B
            + "\r\n";
    assertThat(summary(text.getBytes(Charset.forName(charset))))
        .containsExactly("größe ok", "b ok");
  }

  @Test
  void readsDocumentsInARowAndLists() {
    String spread = A.replace("[{", "[\n{").replace(", \"", ",\n\"");
    for (String text :
        List.of(
            A + B,
            spread + "\n" + B,
            "[\n" + A + ",\n" + B + "\n]",
            "# two\n---\n" + A + "\n...\n---\n" + B + "\n---\n",
            "- " + A + "\n-" + (char) 0xA0 + B)) {
      assertThat(summary(text)).as(text).containsExactly("a ok", "b ok");
    }
  }

  @Property(seed = "3")
  void aLineCutAnywhereKeepsItsIdAndSparesTheNext(
      @ForAll @IntRange(min = 10, max = 190) int length) {
    assertThat(summary(A.substring(0, length) + "\n" + B)).containsExactly("a bad", "b ok");
  }

  @Test
  void badDocumentsDoNotStopLaterOnes() {
    String huge = "{\"id\": \"big\", \"x\": \"" + "x".repeat(2 * ScenarioReader.MAX_BYTES) + "\"}";
    assertThat(summary("not json\n" + A + "\n" + "[".repeat(20_000) + "\nnull\n" + huge + "\n" + B))
        .map(line -> line.replaceFirst("scenario-\\w+", "?"))
        .containsExactly("? bad", "a ok", "? bad", "? bad", "big bad", "b ok");
    assertThat(summary("id: first\ntx: [1,\n---\n" + B)).containsExactly("first bad", "b ok");
    assertThat(summary(" \n")).singleElement().asString().endsWith("bad");
    assertThat(summary("[" + A + ",")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"s.json,true", "S.YAML,true", "s.jsonl,false"})
  void skipsATitleExceptAmongLines(String name, boolean skipped) {
    byte[] titled = ("Two targets\n\n" + A).getBytes(StandardCharsets.UTF_8);
    assertThat(new ScenarioStream(new ByteArrayInputStream(titled), name).next().errors().isEmpty())
        .isEqualTo(skipped);
  }

  @Test
  void commentsAndTrailingCommasChangeNothing() {
    String typed =
        "/* a \"list\" [of two */ [ // first }\n"
            + A.replaceFirst(", \"", ", # it's \"{\n// Maße in µm\n/* ] **/\"")
                .replaceFirst("}$", ",}")
            + ",\n"
            + B.replace("\"b\"", "\"b//#/*\"")
            + ",\n]";
    assertThat(summary(typed.getBytes(StandardCharsets.ISO_8859_1)))
        .containsExactly("a ok", "b//#/* ok");
    assertThat(summary(A + "\n/* never closed\n" + B)).hasSize(2).last().asString().endsWith("bad");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\n\"id\": \"größe\"}", "# Maße\nid: größe"})
  void aLegacyCodePageIsNotGuessedInAValue(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
    assertThat(ScenarioReader.read(bytes).errors().get(0).message()).contains("line 2", "UTF-8");
  }

  @Test
  void errorsNameTheLineInTheFile() {
    ScenarioStream stream =
        new ScenarioStream(
            new ByteArrayInputStream((A + "\n\n{\"id\": oops}").getBytes(StandardCharsets.UTF_8)),
            "s.jsonl");
    stream.next();
    assertThat(stream.next().errors().get(0).message()).contains("s.jsonl", "line 3", "oops");
  }

  @Test
  void answersALineBeforeTheNextArrives() {
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream((A + "\n").getBytes(StandardCharsets.UTF_8)),
            new InputStream() {
              @Override
              public int read() {
                throw new AssertionError("waited for more input");
              }
            });
    assertThat(new ScenarioStream(pipe, "-").next().id()).isEqualTo("a");
  }

  private static List<String> summary(String text) {
    return summary(text.getBytes(StandardCharsets.UTF_8));
  }

  private static List<String> summary(byte[] bytes) {
    List<String> lines = new ArrayList<>();
    new ScenarioStream(new ByteArrayInputStream(bytes), "-")
        .forEachRemaining(s -> lines.add(s.id() + (s.errors().isEmpty() ? " ok" : " bad")));
    return lines;
  }
}
