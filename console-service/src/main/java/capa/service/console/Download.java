package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Json;
import capa.events.TreeWriter;
import capa.files.WholeFile;
import capa.scenario.Notice;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Writes a file to a client, no faster than the client takes it. */
final class Download extends OutputStream {
  private static final int MAX_NAME = 80;
  private static final int MAX_WARNINGS = 8;
  private static final int STALLED_SECONDS = 30;

  private final HttpServerResponse response;

  Download(HttpServerResponse response) {
    this.response = response;
  }

  static void send(
      HttpServerResponse response, String stem, String ending, WholeFile.Content content)
      throws IOException {
    OutputStream out =
        new BufferedOutputStream(
            new Download(name(response, stem, ending).setChunked(true)), 1 << 18);
    content.writeTo(out);
    out.flush();
    response.end();
  }

  /**
   * Sets the file's type and name. Only the letters and digits of a user's text go into the name.
   */
  static HttpServerResponse name(HttpServerResponse response, String stem, String ending) {
    String safe = stem.replaceAll("[^A-Za-z0-9_]+", "-");
    safe = safe.substring(Math.max(0, safe.length() - MAX_NAME)).replaceFirst("^-", "");
    return response
        .putHeader(
            "Content-Type",
            ending.equals("csv") ? "text/csv; charset=utf-8" : "application/octet-stream")
        .putHeader("Content-Disposition", "attachment; filename=\"" + safe + "." + ending + "\"");
  }

  /** Puts warnings that the body has no room for in a header, as JSON in ASCII. */
  static void warn(HttpServerResponse response, List<Notice> warnings) {
    if (!warnings.isEmpty()) {
      String json =
          new String(
              Json.write(TreeWriter.write(warnings.stream().limit(MAX_WARNINGS).toList())), UTF_8);
      response.putHeader(
          "Capa-Warnings",
          json.chars()
              .mapToObj(
                  c -> c < 0x7f ? Character.toString(c) : String.format(Locale.ROOT, "\\u%04x", c))
              .collect(Collectors.joining()));
    }
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    try {
      response
          .write(Buffer.buffer(length).appendBytes(bytes, from, length))
          .toCompletionStage()
          .toCompletableFuture()
          .get(STALLED_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      throw new IOException("the client stopped reading", e);
    }
  }
}
