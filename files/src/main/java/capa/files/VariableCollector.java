package capa.files;

import java.util.ArrayList;
import java.util.List;

/**
 * Collects the variables of a file whose containers nest, and limits how far the search for them
 * goes.
 */
final class VariableCollector {
  static final String NOT_NUMBERS =
      "is text, an object or a sparse matrix, and no array of numbers";

  /**
   * These limits are far above real files. They stop a container that holds itself or declares
   * billions of entries.
   */
  private static final int MAX_VISITS = 100_000;

  private static final int MAX_DEPTH = 16;

  private final List<Variable> variables = new ArrayList<>();
  private int innerVisits;
  private int topVisits;

  /** Counts a variable at the top of the file. */
  void visit() {
    if (++topVisits > MAX_VISITS) {
      throw FileErrors.of("too-large", "the file has more than " + MAX_VISITS + " variables");
    }
  }

  /** Counts an entry of a container. */
  void visit(VariableName name) {
    if (++innerVisits > MAX_VISITS) {
      throw FileErrors.of("too-large", "the file has more than " + MAX_VISITS + " entries");
    }
    if (name.scope().size() > MAX_DEPTH) {
      throw FileErrors.of("too-large", "it is nested more than " + MAX_DEPTH + " deep");
    }
  }

  void add(Variable variable) {
    variables.add(variable);
  }

  List<Variable> variables() {
    return variables;
  }
}
