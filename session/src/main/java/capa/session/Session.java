package capa.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.Capa;
import capa.events.Json;
import capa.events.MalformedException;
import capa.events.TreeWriter;
import capa.runtime.DaemonThreads;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.testbed.TrackingFailure;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * Answers a client's calls over the standard streams, and ends when its input or its parent process
 * does. The protocol is private to the clients, which ship with the jars.
 *
 * <p>A request is a line of fields that each end in a tab: a call's number, a name from {@link
 * Calls} or {@code cancel}, and arguments in JSON; and then a full stop. A line without the stop
 * was cut short by Ctrl-C, and is passed over. Calls run side by side.
 *
 * <p>An answer is a line of the call's number, a kind and JSON, with tabs between. A call gets
 * {@code begun}, any number of {@code item}s, and then {@code done}, or else {@code rejected} or
 * {@code failed} with a list of notices.
 */
public final class Session {
  private static final byte[] NOTHING = Json.write(List.of());

  private final PrintStream out;
  private final ExecutorService threads = Executors.newCachedThreadPool(new DaemonThreads("call"));
  private final Map<String, Future<?>> running = new ConcurrentHashMap<>();

  Session(OutputStream out) {
    this.out = new PrintStream(new BufferedOutputStream(out, 1 << 16));
  }

  /** With a file as its argument, it answers the one request in that file, and ends. */
  public static void main(String[] arguments) throws IOException {
    Session session = new Session(new FileOutputStream(FileDescriptor.out));
    System.setOut(System.err);
    // A child that the client forked may hold the input open after the client has gone.
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(0)));
    Capa.preferScalarKernel();
    if (arguments.length == 1) {
      session.answer(List.of(Files.readString(Path.of(arguments[0])).split("\t")));
    } else {
      session.serve(System.in);
    }
    System.exit(0);
  }

  void serve(InputStream in) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (line.endsWith("\t.")) {
        take(List.of(line.split("\t")));
      }
    }
  }

  private void take(List<String> request) {
    String number = request.get(0);
    if (request.get(1).equals("cancel")) {
      Future<?> call = running.remove(number);
      if (call != null) {
        call.cancel(true);
      }
    } else {
      FutureTask<?> call = new FutureTask<>(() -> answer(request), null);
      running.put(number, call);
      threads.execute(call);
    }
  }

  private void answer(List<String> request) {
    String number = request.get(0);
    try {
      send(number, "begun", NOTHING);
      Calls.make(
          request.get(1),
          request.subList(2, request.size() - 1),
          item -> send(number, "item", item));
      send(number, "done", NOTHING);
    } catch (RejectedException e) {
      end(number, "rejected", e.errors());
    } catch (MalformedException e) {
      end(number, "rejected", List.of(new Notice("malformed", "", String.valueOf(e.getMessage()))));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      end(number, "failed", List.of(new Notice("interrupted", "", "The call was stopped.")));
    } catch (IOException | RuntimeException | Error e) {
      end(number, "failed", List.of(failure(e)));
    } finally {
      running.remove(number);
    }
  }

  private static Notice failure(Throwable cause) {
    if (cause instanceof OutOfMemoryError || cause.getCause() instanceof OutOfMemoryError) {
      return new Notice(
          "out-of-memory", "", "The call does not fit in Java's heap. Raise -Xmx in JAVA_OPTS.");
    }
    return cause instanceof TrackingFailure
        ? new Notice("tracking-failed", "", String.valueOf(cause.getMessage()))
        : new Notice("internal-error", "", "The call failed: " + cause);
  }

  private void end(String number, String kind, List<Notice> errors) {
    send(number, kind, Json.write(TreeWriter.write(errors)));
  }

  private synchronized void send(String number, String kind, byte[] json) {
    out.writeBytes((number + "\t" + kind + "\t").getBytes(UTF_8));
    out.writeBytes(json);
    out.write('\n');
    out.flush();
  }
}
