package capa.parallel;

/** Receives reports of how far a long computation has come. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (stage, fraction) -> {};

  /**
   * Takes one report.
   *
   * @param stage what is being done, in a few words
   * @param fraction how much of that stage is done, from 0 to 1
   */
  void report(String stage, double fraction);
}
