package capa.scenario;

import java.util.List;
import java.util.stream.Collectors;

/** The input is at fault: computing it again would fail again. */
public final class RejectedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<Notice> errors;

  public RejectedException(List<Notice> errors) {
    super(
        errors.stream()
            .map(e -> e.field().isEmpty() ? e.message() : e.field() + ": " + e.message())
            .collect(Collectors.joining("; ")));
    this.errors = List.copyOf(errors);
  }

  public RejectedException(Notice error) {
    this(List.of(error));
  }

  public List<Notice> errors() {
    return errors;
  }
}
