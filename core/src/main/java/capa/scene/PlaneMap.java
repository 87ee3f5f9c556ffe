package capa.scene;

/** A value at each point of a plane, indexed by row and then column. */
@SuppressWarnings("ArrayRecordComponent")
public record PlaneMap(Plane plane, double[][] values) {}
