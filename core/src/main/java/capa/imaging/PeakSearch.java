package capa.imaging;

import capa.model.Beamformer;
import capa.model.Measurements;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.parallel.Vectors;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the highest peaks of the matched filter in a volume, for any echo of one model.
 *
 * <p>It images a {@link Lattice}, and climbs from its best points. Where a sharp image would cost
 * too much, it begins with blurred {@link Subapertures} and follows the peaks through ever sharper
 * ones. A costly image is first made through a few of the channels, which is enough to show a
 * strong peak.
 */
public final class PeakSearch {
  /**
   * The samples added for one image of a region, which take about a third of a second of one core.
   */
  public static final double THOROUGH = 1.5e9;

  /** The same for an image that only needs to show what is strong. */
  public static final double QUICK = THOROUGH / 10;

  /**
   * A lattice can show the highest peak at this share of its height, if it is in a cell's corner.
   */
  private static final double STRADDLE_LOSS = 0.4;

  /** A climb can still leave it at this share. */
  private static final double CONTENDING = 0.8;

  /** So many peaks of about one height are few enough to fit each exactly. */
  public static final int MAX_CONTENDERS = 4;

  /** Where no view is blurred enough, the effort may be this many times what was asked. */
  private static final double OVERRUN = 8;

  static final double MAX_POINTS = 1e6;

  /** So many peaks are followed if they are above the side lobes of the highest. */
  private static final int FOLLOWED = 12;

  /** A larger lattice pays for one more peak with each so many points, since that saves images. */
  private static final int POINTS_A_PEAK = 4000;

  /** A cheaper image takes no longer than the climb from its peaks. */
  private static final double COSTLY = QUICK / 5;

  /** A preview takes one in so many channels. */
  private static final int THINNING = 8;

  /** It keeps this many, whose random side lobes stay below a quarter of their peak. */
  private static final int MIN_PREVIEW_CHANNELS = 64;

  /** A peak with this signal-to-noise ratio shows above any noise, even in a cell's corner. */
  private static final double EVIDENT = 60;

  /** This share of an image's points counts as bright. */
  private static final double BRIGHT_SHARE = 1.0 / 16;

  /** Only a side lobe that is bright itself could have hidden a peak so many times as high. */
  private static final double WELL_ABOVE = 4;

  /**
   * A sparse array has many lobes of about one height, and up to this many of those are followed.
   */
  static final int MAX_LOBES = 1024;

  private final SignalModel model;
  private final SearchVolume volume;
  private final List<Axis> free;
  private final double range;
  private final List<Subapertures> views;

  /** How many times more points the most blurred view needs than it may have. */
  private final double excess;

  private final double cells;
  private @Nullable List<Point> lattice;

  /** The bright points of the last whole image, and the most power that any other had. */
  private List<Point> bright = List.of();

  private double darkPower;
  private double missedPower;

  public PeakSearch(SignalModel model, SearchVolume volume, double effort) {
    this.model = model;
    this.volume = volume;
    free = model.parameters().freeAxes();
    range =
        Beamformer.range(
            model, volume.coordinates().cells(2, 2, 2).stream().map(volume.toScene()).toList());
    Subapertures sharp = new Subapertures(model);
    views = sharp.blurredUntil(view -> excess(view, effort));
    excess = Math.max(1, excess(blurred(), OVERRUN * effort));
    cells = new Lattice(sharp, volume, 1).size();
  }

  private double excess(Subapertures view, double effort) {
    return new Lattice(view, volume, Lattice.PITCH).size()
        * Math.max(view.cost(range) / effort, 1 / MAX_POINTS);
  }

  /**
   * False if the volume is so large that its points are too far apart, and a peak may be missed.
   */
  public boolean isComplete() {
    return excess == 1;
  }

  /** Whether the volume is imaged as sharply as the echo allows. */
  public boolean isSharp() {
    return views.size() == 1 && isComplete();
  }

  /**
   * The sides of a cube as large as some searches' volumes, in the metric of {@link Resolution}.
   */
  public static double[] extents(List<PeakSearch> searches) {
    double[] extents = new double[searches.get(0).free.size()];
    Arrays.fill(
        extents,
        Math.pow(
            searches.stream().mapToDouble(search -> search.cells).sum(), 1.0 / extents.length));
    return extents;
  }

  /**
   * The first few of some peaks, strongest first, that might prove the highest once they are
   * fitted.
   */
  public static List<Point> contenders(List<Peak> peaks) {
    return peaks.stream()
        .filter(
            peak ->
                peak.power() >= Math.min(peaks.get(0).power(), CONTENDING * peaks.get(0).power()))
        .limit(MAX_CONTENDERS)
        .map(Peak::position)
        .toList();
  }

  /**
   * The highest peaks, strongest first, with their power above the {@link Peak#background}.
   *
   * @param minPower peaks below this may be missed, and only the first few of them are followed
   */
  public List<Peak> peaks(Measurements data, double minPower, Consumer<Double> progress) {
    return previewed(data, minPower, minPower)
        .orElseGet(() -> followed(image(blurred(), lattice(), data, progress), data, minPower));
  }

  /** The most power of a peak that the last search may have missed for being too weak. */
  public double missedPower() {
    return missedPower;
  }

  private Subapertures blurred() {
    return views.get(views.size() - 1);
  }

  private List<Point> lattice() {
    if (lattice == null) {
      double pitch = Lattice.PITCH * Math.pow(excess, 1.0 / free.size());
      lattice = new Lattice(blurred(), volume, pitch).points();
      Vectors.expectToProject(lattice.size() * blurred().cost(range));
    }
    return lattice;
  }

  private boolean isCostly() {
    return lattice().size() * blurred().cost(range) > COSTLY;
  }

  /** The peaks of a preview, if it shows the highest, or else would show any of a wanted power. */
  private Optional<List<Peak>> previewed(Measurements data, double minPower, double wanted) {
    missedPower = 0;
    int channels = blurred().channelCount();
    Subapertures preview =
        isCostly()
            ? blurred().thinned(Math.max(MIN_PREVIEW_CHANNELS, channels / THINNING))
            : blurred();
    double energy = data.energy();
    double evident = EVIDENT * energy / preview.integrationGain();
    if (!(2 * preview.channelCount() < channels && evident < energy)) {
      return Optional.empty();
    }
    double least = Math.max(minPower, STRADDLE_LOSS * evident);
    List<Peak> peaks = followed(image(preview, lattice(), data, done -> {}), data, least);
    if (wanted > evident || (!peaks.isEmpty() && peaks.get(0).power() > evident)) {
      missedPower = evident;
      return Optional.of(peaks);
    }
    return Optional.empty();
  }

  /**
   * The same for the last echo less some targets. Taking those away leaves the dark points of its
   * image dark, so the bright ones suffice if their peak still stands well above the rest.
   */
  public List<Peak> remainingPeaks(Measurements data, double minPower, Consumer<Double> progress) {
    if (!bright.isEmpty()) {
      LatticeImage image = image(blurred(), bright, data, done -> {});
      // A sharp search must also keep each lobe that could prove as high.
      if (image.highest() * (isSharp() ? STRADDLE_LOSS : 1) > WELL_ABOVE * darkPower) {
        return followed(image, data, minPower);
      }
    }
    // A peak that is too weak for a target is still worth a warning, so none may be passed over.
    return previewed(data, minPower, 0)
        .orElseGet(() -> followed(keepingBright(data, progress), data, minPower));
  }

  private LatticeImage keepingBright(Measurements data, Consumer<Double> progress) {
    LatticeImage image = image(blurred(), lattice(), data, progress);
    if (isCostly()) {
      darkPower = Math.max(0, image.quantile(BRIGHT_SHARE));
      bright = image.brighterThan(darkPower);
    }
    return image;
  }

  /** Forgets the last echo, since the next is not that echo less some targets. */
  public void forget() {
    bright = List.of();
  }

  private LatticeImage image(
      Subapertures view, List<Point> points, Measurements data, Consumer<Double> progress) {
    return new LatticeImage(
        view,
        points,
        view.image(data, progress).apply(points),
        Peak.background(model.of(data)) * data.channels().count() / view.channelCount());
  }

  /** The peaks that the highest points of an image lead to. */
  private List<Peak> followed(LatticeImage first, Measurements data, double minPower) {
    double lobe =
        isSharp() ? Math.max(minPower, STRADDLE_LOSS * first.highest()) : Double.POSITIVE_INFINITY;
    int further = lattice().size() / POINTS_A_PEAK;
    List<Peak> peaks =
        first.maxima(
            power -> power > lobe ? MAX_LOBES : FOLLOWED + (power > minPower ? further : 0));
    return new PeakClimb(model, volume, views, isSharp()).from(peaks, first.view(), data);
  }
}
