package capa.manifold;

import java.util.Optional;

/** A rule for moving downhill, which may remember its earlier steps. */
public interface Stepper {
  /** The next iterate; empty if there is no descent. */
  Optional<Iterate> step(Objective objective, Iterate from);
}
