package capa.events;

import capa.estimation.Recording;

/** A recording, and how to locate its targets. */
public record RecordingObservation(RecordingScenario scenario, Recording recording) {}
