package capa.estimation.detect;

import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.estimation.fit.Priors;
import capa.estimation.fit.Residual;
import capa.imaging.Peak;
import capa.model.Beamformer;
import capa.model.DopplerSpectra;
import capa.model.Measurements;
import capa.model.MotionCompensation;
import capa.model.Parameters;
import capa.model.RangeDopplerMap;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scenario.RejectedException;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the strongest moving target in a train of pulses. For each peak of the {@link
 * RangeDopplerMap} it compensates that motion, which leaves a search for a still target, and then
 * fits position and velocity together.
 *
 * <p>A target that crosses several beams is blurred in the whole train. So a short run of pulses in
 * the middle is searched too, and what that shows is followed out to the whole.
 */
public record VelocitySearch(LobeSearch lobes, SearchRegion region) {
  /**
   * The map adds the channels in power, so a weak target may hide behind this many of its noise
   * peaks.
   */
  private static final int MAX_PEAKS = 8;

  /**
   * The fewer channels it adds, the better it ranks its peaks. A blind search tries two, and one
   * more for each so many channels.
   */
  private static final int CHANNELS_A_PEAK = 24;

  /** Each shorter run has this many times fewer pulses. */
  private static final int SHORTENING = 4;

  /** Where nothing is found, no shorter run than this share of the train is tried. */
  private static final double SHORTEST_BLIND_RUN = 1.0 / 16;

  /** Before its velocity is fitted, a target shows at least this share of its energy. */
  private static final double STRADDLE_LOSS = 0.5;

  /** Two steps of this length reach the next beam, which is as far as an alias moves a target. */
  private static final double ALIAS_PITCH = Resolution.BEAM / 2;

  /** Finds the contending peaks of an echo with no axis of time, as {@link Detector#peaks} does. */
  @FunctionalInterface
  public interface StillSearch {
    List<Point> peaks(Measurements echo, double minPower);
  }

  /** A search that only tells its span and its false alarms, for a caller that finds the peaks. */
  public static VelocitySearch of(SignalModel model, SearchRegion region) {
    return new VelocitySearch(new LobeSearch(model, model), region);
  }

  /** The change of a path rate that the pulses of the highest frequency cannot tell from none. */
  public double period() {
    Measurements data = lobes.whole().data();
    return data.wavelength() / data.times().interval();
  }

  /** The span of the path rates that are searched, round a middle one. */
  public Interval span(double middle) {
    double reach = isConfined() ? legs() * Objects.requireNonNull(region.maxSpeed()) : period() / 2;
    return new Interval(middle - reach, middle + reach);
  }

  /**
   * Whether no path rate beyond the span is allowed. An unknown carrier can shift an echo anywhere,
   * however slow its emitter is.
   */
  public boolean isConfined() {
    return region.maxSpeed() != null && !lobes.whole().parameters().hasCarrierOffset();
  }

  /**
   * The false alarms of a search for still targets, with the dimensions that motion adds. A fit
   * reaches about a beam in each rate that is not searched.
   */
  public FalseAlarms widened(FalseAlarms still) {
    Parameters parameters = lobes.whole().parameters();
    FalseAlarms all = still.with(Resolution.of(lobes.whole()).ofPathRate() * span(0).length());
    for (int rate = parameters.firstRate() + 1; rate < parameters.derivatives(); rate++) {
      all = all.with(Resolution.BEAM);
    }
    return all;
  }

  private int legs() {
    return lobes.whole().tx() == null ? 1 : 2;
  }

  /**
   * The fit of the strongest target alone.
   *
   * @param expected where a local search expects it, and with what velocity
   * @param minPower targets that could not reach this may be left out
   */
  public Optional<Fit> strongest(
      Measurements echo, @Nullable Scatterer expected, double minPower, StillSearch search) {
    Search run =
        new Search(
            lobes.whole().of(echo),
            expected,
            span(expected == null ? 0 : lobes.whole().pathRate(expected)),
            search);
    int pulses = echo.times().pulseCount();
    Fit best = run.strongest(pulses, MAX_PEAKS, minPower, null);
    for (int dwell = pulses; dwell >= 2 * SHORTENING; dwell /= SHORTENING) {
      boolean sharp =
          best == null
              ? dwell <= SHORTEST_BLIND_RUN * pulses
                  || Residual.of(run.model, echo.energy(), List.of()).isNoise()
              : best.residual().isNoise() || !mayBlur(best.position(0), (double) dwell / pulses);
      if (sharp) {
        break;
      }
      best = run.strongest(dwell / SHORTENING, 1, minPower, best);
    }
    return Optional.ofNullable(best);
  }

  /**
   * The fit of an echo's one target at a Doppler alias. Samples within a pulse see the difference
   * as a move, so the position is searched again nearby.
   */
  public Optional<Fit> alias(Measurements echo, Scatterer target, int periods) {
    SignalModel model = lobes.whole().of(echo);
    List<Point> near =
        Resolution.of(lobes.imaged())
            .around(target.position(), model.parameters().freeAxes(), 2, ALIAS_PITCH)
            .stream()
            .map(region::confined)
            .filter(model::isVisible)
            .toList();
    StillSearch highest =
        (still, minPower) ->
            List.of(
                Peak.highest(near, Beamformer.exactPower(lobes.imaged().of(still), near), 0)
                    .position());
    double rate = model.pathRate(target) + periods * period();
    Scatterer start = model.withPathRate(target.withMotion(region.velocity(), 0), rate);
    Interval span = new Interval(rate - period() / 4, rate + period() / 4);
    return Optional.ofNullable(
        new Search(model, start, span, highest)
            .strongest(echo.times().pulseCount(), 1, target.pointEnergy(), null));
  }

  /**
   * Whether a target that passes a point at twice the highest radial speed is blurred within a
   * share of the train.
   */
  private boolean mayBlur(Point position, double share) {
    SignalModel model = lobes.whole();
    double speed = share * span(0).length() / legs();
    double crossing =
        speed
            * model.data().times().spread()
            * Math.sqrt(Resolution.of(model).withoutDelay().at(position).trace());
    return crossing + Math.pow(speed / Priors.transverseSpeed(model, position), 2)
        > Resolution.BEAM;
  }

  /** The search of one echo. */
  private final class Search {
    private final SignalModel model;
    private final @Nullable Scatterer expected;

    private final Interval span;
    private final StillSearch still;

    Search(SignalModel model, @Nullable Scatterer expected, Interval span, StillSearch still) {
      this.span = span;
      this.model = model;
      this.expected = expected;

      this.still = still;
    }

    /** The better of an earlier fit and those from the highest peaks of so many pulses. */
    @Nullable Fit strongest(int dwell, int peaks, double minPower, @Nullable Fit earlier) {
      SignalModel window = model.of(model.data().middlePulses(dwell));
      double least = STRADDLE_LOSS * minPower * dwell / model.data().times().pulseCount();
      RangeDopplerMap map = new RangeDopplerMap(new DopplerSpectra(window, false), span);
      double[] spectrum = map.spectrum();
      double background = Arrays.stream(spectrum).sorted().toArray()[spectrum.length / 2];
      Fit best = earlier;
      for (int bin :
          maxima(spectrum)
              .limit(expected == null ? Math.min(peaks, 2 + map.terms() / CHANNELS_A_PEAK) : peaks)
              .toList()) {
        if (spectrum[bin] < STRADDLE_LOSS * least
            || (best != earlier
                && best != null
                && best.explainedEnergy() > spectrum[bin] - background)) {
          break;
        }
        Fit found =
            at(
                window,
                map.rates()[bin],
                Math.max(
                    least,
                    best == earlier || best == null ? 0 : STRADDLE_LOSS * best.explainedEnergy()));
        best =
            found != null && (best == null || found.residualEnergy() < best.residualEnergy())
                ? found
                : best;
      }
      return best;
    }

    private @Nullable Fit at(SignalModel window, double rate, double least) {
      Measurements compensated =
          expected == null
              ? MotionCompensation.ofPathRate(window.data(), rate)
              : window
                  .withUnknownExcitation()
                  .compensatedFor(model.withPathRate(expected, rate))
                  .data();
      try {
        Fit rest =
            lobes
                .best(compensated, still.peaks(compensated, least), List.of(), region)
                .map(LobeSearch.Lobe::fit)
                .orElse(null);
        if (rest == null || rest.explainedEnergy() < least) {
          return null;
        }
        Scatterer start = Scatterer.at(rest.position(0), rest.targets().get(0).delay());
        return followed(
            model.withPathRate(expected == null ? start : start.movingAs(expected), rate),
            window.data().times().pulseCount());
      } catch (RejectedException tooNear) {
        // A peak whose path meets the transmitter is no target.
        return null;
      }
    }

    private Fit followed(Scatterer start, int dwell) {
      int pulses = model.data().times().pulseCount();
      Fit fit =
          LobeSearch.solver(region)
              .withSteps(LevenbergMarquardt.ROUGH.maxSteps())
              .refine(model.of(model.data().middlePulses(dwell)), List.of(start));
      return dwell == pulses ? fit : followed(fit.targets().get(0), Math.min(pulses, 2 * dwell));
    }
  }

  /** The indices of the local maxima, highest first. */
  private static Stream<Integer> maxima(double[] values) {
    int last = values.length - 1;
    return IntStream.rangeClosed(0, last)
        .filter(
            i ->
                values[i] >= values[Math.max(0, i - 1)] && (i == last || values[i] > values[i + 1]))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]));
  }
}
