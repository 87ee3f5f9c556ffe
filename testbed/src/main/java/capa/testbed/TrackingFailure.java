package capa.testbed;

import capa.events.tracking.TrackEvent;
import capa.scenario.RejectedException;

/** A loop has ended, or stopped answering, before its simulated world ended. */
public final class TrackingFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public TrackingFailure(String message) {
    super(message);
  }

  /** The exception for an event that ends a run early. */
  public static RuntimeException of(TrackEvent end) {
    RejectedException errors = new RejectedException(end.errors());
    return switch (end.status()) {
      case REJECTED -> errors;
      case FAILED ->
          new TrackingFailure("The loop failed at step " + end.step() + ": " + errors.getMessage());
      default -> new TrackingFailure("The loop was stopped at step " + end.step() + ".");
    };
  }
}
