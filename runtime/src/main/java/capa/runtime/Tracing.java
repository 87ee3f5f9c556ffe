package capa.runtime;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.smallrye.reactive.messaging.kafka.tracing.KafkaTrace;
import io.smallrye.reactive.messaging.kafka.tracing.KafkaTraceTextMapGetter;

/**
 * One span a stage. While export is off, the publisher's trace context passes through unchanged.
 */
final class Tracing {
  private static final W3CTraceContextPropagator PROPAGATOR =
      W3CTraceContextPropagator.getInstance();

  private final Tracer tracer;

  Tracing(OpenTelemetry telemetry) {
    tracer = telemetry.getTracer("capa");
  }

  /** Starts the stage's span, and makes it the parent of whatever the incoming forwards. */
  Span begin(String stage, IncomingRecord incoming) {
    KafkaTrace headers = new KafkaTrace.Builder().withHeaders(incoming.carried()).build();
    Context parent = PROPAGATOR.extract(Context.root(), headers, KafkaTraceTextMapGetter.INSTANCE);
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
          headers,
          (same, name, value) -> HeaderNames.put(incoming.carried(), name, value));
    }
    return span;
  }
}
