package capa.current;

import capa.scenario.Scenario;

/** How a scenario gets its current. */
public enum ExcitationKind {
  /** There is no current, because the targets emit. */
  EMITTED,
  ORTHOGONAL,
  RANDOM,
  /** An earlier design is moved to the targets, and not optimised. */
  MOVED,
  /** The user gives the weights of the basis functions. */
  FIXED,
  OPTIMISED;

  public static ExcitationKind of(Scenario scenario) {
    if (scenario.scene().isOneWay()) {
      return EMITTED;
    }
    return switch (scenario.design().method()) {
      case NONE -> EMITTED;
      case ORTHOGONAL -> ORTHOGONAL;
      case RANDOM -> RANDOM;
      case FIXED -> FIXED;
      case SMGD, SDR, GIVEN -> scenario.design().isOnlyMoved() ? MOVED : OPTIMISED;
    };
  }

  /** Whether the current lies in a basis that capa chooses, and for which it plans the nodes. */
  public boolean isInBasis() {
    return this == FIXED || this == OPTIMISED;
  }

  /** The scenario's field that gives the current. */
  public String field() {
    return this == MOVED ? "design.warmStart" : "design.method";
  }
}
