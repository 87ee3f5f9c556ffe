package capa.estimation;

import capa.scenario.Notice;

/** Ends a search whose echo shows that it has been read wrongly, so that it can be read anew. */
final class Misreading extends Exception {
  private static final long serialVersionUID = 1;

  /** What was wrong, with the warning that says so. */
  enum Kind {
    OPPOSITE_PHASE(
        "opposite-phase",
        "echo",
        "focuses far better once conjugated, so its phase grows with distance as exp(+jkd), and it was read that way; conjugate it, or give --phase-convention plus"),
    NOT_COHERENT(
        "not-coherent",
        "band.coherence",
        "is rejected by the echo, whose delays and wavefronts disagree, as when cables, antennas or resonant targets add delay or the speed is wrong; each frequency was given a gain of its own. Set it to none, or divide by a reference");

    @SuppressWarnings("ImmutableEnumChecker")
    final Notice notice;

    Kind(String code, String field, String message) {
      notice = new Notice(code, field, message);
    }
  }

  final Kind kind;

  Misreading(Kind kind) {
    super(kind.notice.code(), null, false, false);
    this.kind = kind;
  }
}
