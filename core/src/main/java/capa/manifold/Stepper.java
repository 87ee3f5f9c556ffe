package capa.manifold;

import java.util.Optional;

/** A rule for moving downhill, which may remember its earlier steps. */
public interface Stepper {
  /** The next iterate, or nothing if no step lowers the objective. */
  Optional<Iterate> step(Objective objective, Iterate from);
}
