package capa.runtime;

import capa.events.Event;
import capa.events.Events;
import capa.events.MalformedException;
import capa.events.Report;
import capa.scenario.Notice;
import java.util.List;
import java.util.function.Function;

/**
 * A step of the pipeline.
 *
 * @param name its incoming channel, its label in metrics and, after the prefix, its consumer group
 * @param output where its events go; reports always go to {@link Topic#REPORTS}
 * @param reader makes the job for a message's payload, or throws {@link MalformedException}
 */
public record Stage(String name, Topic input, Topic output, Function<byte[], Job> reader) {
  /** A stage that reads the events of an earlier one. */
  public static <E extends Event> Stage of(
      String name, Topic input, Topic output, Class<E> type, Function<E, Job> job) {
    return new Stage(name, input, output, payload -> job.apply(Events.decode(payload, type)));
  }

  /** Whether other systems publish its input. */
  boolean isEntry() {
    return input == Topic.SCENARIOS || input == Topic.OBSERVATIONS;
  }

  /** The job for any record at all: one that cannot be read gets a job that says so. */
  Job read(Envelope envelope) {
    String cause;
    try {
      return reader.apply(envelope.payload());
    } catch (MalformedException e) {
      cause = String.valueOf(e.getMessage());
    } catch (RuntimeException | StackOverflowError e) {
      cause = "The message cannot be read: " + e;
    }
    Notice error = new Notice("malformed", "", cause);
    String id = envelope.fallbackId();
    return Job.refused(
        isEntry() ? Report.rejected(id, List.of(error)) : Report.failed(id, error), true);
  }
}
