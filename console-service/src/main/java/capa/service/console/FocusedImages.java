package capa.service.console;

import capa.Capa;
import capa.estimation.Estimation;
import capa.events.Events;
import capa.events.Json;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.RecordingObservation;
import capa.events.RecordingScenario;
import capa.events.Report;
import capa.events.TreeWriter;
import capa.imaging.Image;
import io.vertx.ext.web.RoutingContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The focused image of what was located. A report holds no samples, so the file comes again. */
record FocusedImages(TopicListing reports) {
  void image(RoutingContext context) throws InterruptedException {
    Query query = new Query(context, "id", "request");
    if (!HttpBodies.isForm(context)) {
      throw new HttpProblem(
          400, "wrong-type", "echo", "must come in the form that /api/observations was sent");
    }
    Estimation estimation =
        Events.decode(reports.records().at(reports.find(query)), Report.class).estimation();
    if (estimation == null) {
      throw new HttpProblem(409, "no-estimation", "id", "names a report that holds no search");
    }
    Image image = focus(Submissions.uploaded(context), estimation);
    HttpBodies.send(context, 200, Json.write(projections(image)));
  }

  private static Image focus(Observations.Parsed parsed, Estimation estimation) {
    RecordingObservation recorded = parsed.recorded();
    if (recorded != null) {
      RecordingScenario scenario = recorded.scenario();
      return Capa.image(scenario.applyTo(recorded.recording()), scenario.options(), estimation);
    }
    Observation observation = Objects.requireNonNull(parsed.observation());
    return Capa.image(observation.scenario(), observation.echo(), estimation);
  }

  /** The largest value along each axis, since the whole box may hold a million. */
  private static Map<String, Object> projections(Image image) {
    int nx = image.x().length;
    int ny = image.y().length;
    int nz = image.z().length;
    double[][] xy = new double[ny][nx];
    double[][] xz = new double[nz][nx];
    double[][] yz = new double[nz][ny];
    for (int n = 0; n < image.power().length; n++) {
      int i = n / nz / ny;
      int j = n / nz % ny;
      int k = n % nz;
      double power = image.power()[n];
      xy[j][i] = Math.max(xy[j][i], power);
      xz[k][i] = Math.max(xz[k][i], power);
      yz[k][j] = Math.max(yz[k][j], power);
    }
    return TreeWriter.object(
        "version", Events.VERSION,
        "x", list(image.x()),
        "y", list(image.y()),
        "z", list(image.z()),
        "xy", rows(xy),
        "xz", rows(xz),
        "yz", rows(yz));
  }

  private static List<List<Double>> rows(double[][] values) {
    return Stream.of(values).map(FocusedImages::list).toList();
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
