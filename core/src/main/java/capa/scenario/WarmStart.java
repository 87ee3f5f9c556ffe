package capa.scenario;

import capa.scene.Complex;
import java.util.List;

/**
 * An earlier design to start from. Each anchor is moved as its target has moved, taking a target's
 * first anchor as its earlier position.
 *
 * @param weights snapshot after snapshot, one for each basis function of the anchors
 */
public record WarmStart(List<Anchor> anchors, List<Complex> weights) {}
