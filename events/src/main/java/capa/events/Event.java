package capa.events;

/** A message between two stages. */
public interface Event {
  /** The scenario's id, which keys the message. */
  String id();
}
