package capa.events.tracking;

import capa.events.Event;
import capa.tracking.Loop;
import org.jspecify.annotations.Nullable;

/**
 * All that a tracker needs to take a loop over.
 *
 * @param loop absent once it has ended
 * @param event what this state's change publishes on the tracks topic, if anything
 */
public record LoopState(String id, @Nullable Loop loop, @Nullable TrackEvent event)
    implements Event {}
