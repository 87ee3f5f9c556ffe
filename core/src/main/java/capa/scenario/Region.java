package capa.scenario;

import capa.scene.Interval;

/** A box in which to search for targets. */
public record Region(Interval x, Interval y, Interval z) {}
