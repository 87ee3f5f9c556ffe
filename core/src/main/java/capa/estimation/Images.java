package capa.estimation;

import capa.current.Excitation;
import capa.envelope.EnvelopeFitter;
import capa.imaging.Box;
import capa.imaging.DefaultRegion;
import capa.imaging.Image;
import capa.imaging.Picture;
import capa.imaging.Samples;
import capa.model.Parameters;
import capa.scenario.Notice;
import capa.scenario.Region;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The focused image of an echo, read as its estimation read it. */
public final class Images {
  private Images() {}

  /**
   * Over the region; with none, round the sure targets; with none either, over the default region.
   */
  public static Image of(
      Reception reception,
      Parameters parameters,
      @Nullable Excitation excitation,
      @Nullable Region region,
      Estimation estimation) {
    List<String> codes = estimation.warnings().stream().map(Notice::code).toList();
    boolean conjugate = codes.contains(Misreading.Kind.OPPOSITE_PHASE.notice.code());
    boolean loose = codes.contains(Misreading.Kind.NOT_COHERENT.notice.code());
    Samples samples =
        Sampling.of(
            new Likelihood(
                conjugate ? reception.conjugate() : reception,
                loose ? parameters.incoherent() : parameters,
                excitation));
    if (codes.contains(EstimateWarnings.DIRECT_PATH)) {
      samples =
          new EnvelopeFitter(samples, List.of(), sets -> sets, reception.noise())
              .withoutDirectPath();
    }
    boolean anySure = estimation.targets().stream().anyMatch(target -> !target.doubtful());
    List<Point> targets =
        estimation.targets().stream()
            .filter(target -> !(anySure && target.doubtful()))
            .map(Estimate::position)
            .toList();
    Box box =
        region != null
            ? Box.of(region)
            : targets.isEmpty()
                ? DefaultRegion.of(samples, parameters.known(), reception.rx().centre())
                : Picture.framing(samples, targets, parameters.freeAxes());
    return Picture.of(samples, box);
  }
}
