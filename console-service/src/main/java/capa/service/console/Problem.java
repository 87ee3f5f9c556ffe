package capa.service.console;

import capa.events.Json;
import capa.events.TreeWriter;
import capa.scenario.Notice;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.stream.Collectors;

/** A refusal, answered as {@code application/problem+json} (RFC 9457). */
final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient List<Notice> errors;

  Problem(int status, List<Notice> errors) {
    super(
        errors.stream()
            .map(error -> (error.field() + " " + error.message()).strip())
            .collect(Collectors.joining("; ")),
        null,
        false,
        false);
    this.status = status;
    this.errors = errors;
  }

  Problem(int status, String code, String field, String message) {
    this(status, List.of(new Notice(code, field, message)));
  }

  static Problem busy(String work) {
    return new Problem(429, "busy", "", "Too many " + work + " are under way; try again shortly.");
  }

  static Problem unavailable(String message) {
    return new Problem(503, "unavailable", "", message);
  }

  static Problem tooLarge(int limit) {
    return new Problem(
        413, "too-large", "", "The body is larger than the limit of " + limit + " bytes.");
  }

  int status() {
    return status;
  }

  void answer(HttpServerResponse response) {
    response.setStatusCode(status).putHeader("Content-Type", "application/problem+json");
    if (status == 401) {
      response.putHeader("WWW-Authenticate", "Bearer realm=\"capa\"");
    } else if (status == 429 || status == 503) {
      response.putHeader("Retry-After", "1");
    }
    response.end(
        Buffer.buffer(
            Json.write(
                TreeWriter.object(
                    "title",
                    response.getStatusMessage(),
                    "status",
                    status,
                    "detail",
                    getMessage(),
                    "errors",
                    errors))));
  }
}
