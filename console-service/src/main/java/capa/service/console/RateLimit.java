package capa.service.console;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** A token bucket for each of the most recent client addresses. */
final class RateLimit {
  private static final int CLIENTS = 10_000;

  private final int rate;
  private final LongSupplier nanos;
  private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);

  private record Bucket(double tokens, long time) {}

  RateLimit(int rate, LongSupplier nanos) {
    if (rate < 1) {
      throw new IllegalArgumentException("CAPA_CONSOLE_RATE must be at least 1.");
    }
    this.rate = rate;
    this.nanos = nanos;
  }

  synchronized void admit(String client) {
    long now = nanos.getAsLong();
    double burst = 2.0 * rate;
    Bucket before = buckets.getOrDefault(client, new Bucket(burst, now));
    double tokens = Math.min(burst, before.tokens() + (now - before.time()) * 1e-9 * rate);
    if (tokens < 1) {
      throw new HttpProblem(
          429, "too-many-requests", "", "One address may send " + rate + " requests a second.");
    }
    buckets.put(client, new Bucket(tokens - 1, now));
    if (buckets.size() > CLIENTS) {
      buckets.remove(buckets.keySet().iterator().next());
    }
  }
}
