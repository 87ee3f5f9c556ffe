package capa.scenario;

import capa.scene.Point;

/**
 * A point on which basis functions are focused.
 *
 * @param target the index of the target that it serves; users are numbered after the targets
 */
public record Anchor(int target, Point position, BasisKind kind) {}
