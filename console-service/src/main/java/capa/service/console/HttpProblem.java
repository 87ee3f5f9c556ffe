package capa.service.console;

import capa.events.Json;
import capa.events.TreeWriter;
import capa.scenario.Notice;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.stream.Collectors;

/** A refusal, answered as {@code application/problem+json} (RFC 9457). */
final class HttpProblem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient List<Notice> errors;

  HttpProblem(int status, List<Notice> errors) {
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

  HttpProblem(int status, String code, String field, String message) {
    this(status, List.of(new Notice(code, field, message)));
  }

  static HttpProblem busy(String work) {
    return new HttpProblem(
        429, "busy", "", "Too many " + work + " are under way; try again shortly.");
  }

  static HttpProblem unavailable(String message) {
    return new HttpProblem(503, "unavailable", "", message);
  }

  static HttpProblem tooLarge(int limit) {
    return new HttpProblem(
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
