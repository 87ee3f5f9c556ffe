package capa.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** The capa command, run to its end in this JVM. */
public record Invocation(int status, String out, String err) {
  public static Invocation of(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine(arguments)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(arguments);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** Standard output, as one JSON object a line. */
  public List<JsonNode> lines() {
    return out.lines().map(Scenes::parse).toList();
  }
}
