package capa.runtime;

import capa.events.Event;
import capa.events.Events;
import capa.events.MalformedException;
import capa.events.Report;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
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
    return new Stage(
        name,
        input,
        output,
        payload -> {
          try {
            return job.apply(Events.decodeStrictly(payload, type));
          } catch (MalformedException e) {
            throw NewerVersion.in(payload, type)
                .<RuntimeException>map(RejectedException::new)
                .orElse(e);
          }
        });
  }

  /** Whether its input begins a piece of work, rather than comes from an earlier stage. */
  boolean isEntry() {
    return input == Topic.SCENARIOS || input == Topic.OBSERVATIONS || input.isLoopLane();
  }

  /** The job for any record at all: one that cannot be read gets a job that says so. */
  Job read(IncomingRecord incoming) {
    Notice error;
    try {
      return reader.apply(incoming.payload());
    } catch (MalformedException e) {
      error = new Notice(incoming.problemCode(), "", String.valueOf(e.getMessage()));
    } catch (RejectedException e) {
      error = e.errors().get(0);
    } catch (OutOfMemoryError e) {
      return Job.tooLargeToRead(incoming.fallbackId(true));
    } catch (RuntimeException | StackOverflowError e) {
      error = new Notice("malformed", "", "The message cannot be read: " + e);
    }
    String id = incoming.fallbackId(!isEntry() || error.code().equals(RecordError.TOO_LARGE));
    return Job.refused(
        isEntry() && !error.code().equals(RecordError.LOST)
            ? Report.rejected(id, List.of(error))
            : Report.failed(id, error),
        true);
  }
}
