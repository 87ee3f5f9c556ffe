package capa.service.console;

import capa.events.MalformedException;
import capa.scenario.RejectedException;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.HttpException;
import org.jboss.logging.Logger;

/** Turns whatever ends a request early into a {@link HttpProblem}. */
final class Failures {
  private static final Logger LOG = Logger.getLogger(Failures.class);
  private static final int LINGER_MILLIS = 2000;

  private Failures() {}

  static void answer(RoutingContext context) {
    HttpServerResponse response = context.response();
    if (response.closed() || response.ended()) {
      return;
    }
    if (response.headWritten()) {
      // A download that broke off must not look whole.
      response.reset();
      return;
    }
    HttpServerRequest request = context.request();
    if (!request.isEnded() && request.method() == HttpMethod.POST) {
      // A client that is still sending reads the answer only if its body is taken, for a while.
      response.putHeader("Connection", "close");
      request.handler(unwanted -> {}).resume();
      context
          .vertx()
          .setTimer(
              LINGER_MILLIS,
              timer -> {
                if (!request.isEnded()) {
                  request.connection().close();
                }
              });
    }
    refusal(context).answer(response);
  }

  private static HttpProblem refusal(RoutingContext context) {
    Throwable failure = context.failure();
    if (failure instanceof HttpProblem refusal) {
      return refusal;
    }
    if (failure instanceof RejectedException rejected) {
      return new HttpProblem(422, rejected.errors());
    }
    if (failure instanceof MalformedException) {
      return new HttpProblem(400, "malformed", "", String.valueOf(failure.getMessage()));
    }
    int status =
        failure instanceof HttpException http ? http.getStatusCode() : context.statusCode();
    if (status == 413) {
      return HttpProblem.tooLarge(HttpBodies.MAX_FORM_BYTES);
    }
    if (status >= 400 && status < 500) {
      return new HttpProblem(
          status,
          "malformed",
          "",
          "The request cannot be read" + (failure == null ? "." : ": " + failure.getMessage()));
    }
    LOG.error("A request failed.", failure);
    return new HttpProblem(
        500, "internal", "", "The request failed; the console's log has the cause.");
  }
}
