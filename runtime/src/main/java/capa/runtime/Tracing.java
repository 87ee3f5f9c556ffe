package capa.runtime;

import static java.util.Objects.requireNonNull;

import capa.events.Event;
import capa.events.Report;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * One span a stage. While export is off, the publisher's trace context passes through unchanged.
 */
final class Tracing {
  private static final W3CTraceContextPropagator PROPAGATOR =
      W3CTraceContextPropagator.getInstance();
  private static final TextMapGetter<Headers> GETTER =
      new TextMapGetter<>() {
        @Override
        public Iterable<String> keys(Headers headers) {
          return PROPAGATOR.fields();
        }

        @Override
        public @Nullable String get(@Nullable Headers headers, String name) {
          return headers == null ? null : HeaderNames.text(headers, name);
        }
      };

  private final Tracer tracer;

  Tracing(OpenTelemetry telemetry) {
    tracer = telemetry.getTracer("capa");
  }

  /** Starts the stage's span, and makes it the parent of whatever the incoming forwards. */
  Span begin(String stage, IncomingRecord incoming) {
    Context parent = PROPAGATOR.extract(Context.root(), incoming.carried(), GETTER);
    Span span =
        tracer
            .spanBuilder(stage)
            .setParent(parent)
            .setSpanKind(SpanKind.CONSUMER)
            .setAttribute("messaging.system", "kafka")
            .startSpan();
    if (span.isRecording()) {
      PROPAGATOR.inject(
          parent.with(span),
          incoming.carried(),
          (headers, name, value) -> HeaderNames.put(requireNonNull(headers), name, value));
    }
    return span;
  }

  static void end(Span span, Event result) {
    span.setAttribute("capa.id", result.id());
    if (result instanceof Report report && report.status() == Report.Status.FAILED) {
      span.setStatus(StatusCode.ERROR, report.errors().get(0).code());
    }
    span.end();
  }
}
