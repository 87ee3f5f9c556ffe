package capa.runtime;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What one consumer waits for. A wait that passes its limit makes the consumer stalled. */
final class Watchdog {
  private record Wait(long deadline, String symptom) {}

  private final Duration stallLimit;
  private final Map<Object, Wait> waits = new ConcurrentHashMap<>();

  Watchdog(Duration stallLimit) {
    this.stallLimit = stallLimit;
  }

  /** Begins a wait, unless one with this key is under way. */
  void start(Object key, String symptom) {
    start(key, stallLimit, symptom);
  }

  void start(Object key, Duration limit, String symptom) {
    waits.putIfAbsent(key, new Wait(System.nanoTime() + limit.toNanos(), symptom));
  }

  void stop(Object key) {
    waits.remove(key);
  }

  /** The symptom of a wait that is past its limit at this {@link System#nanoTime()}. */
  Optional<String> overdue(long now) {
    return waits.values().stream()
        .filter(wait -> wait.deadline <= now)
        .map(Wait::symptom)
        .findAny();
  }
}
