package capa.scenario;

import capa.scene.Interval;

/** A box in which to search for targets. A span of no length says that the coordinate is known. */
public record Region(Interval x, Interval y, Interval z) {}
