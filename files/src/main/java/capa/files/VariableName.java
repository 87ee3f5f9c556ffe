package capa.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a variable lies in its file.
 *
 * @param text as users write it, such as {@code data.echo}, {@code frames{2}} or {@code scan/rx}
 * @param scope the structs, cells or groups that hold it, outermost first
 * @param leaf its own name
 * @param unit the unit that the file states apart from the name, or ""
 */
record VariableName(String text, List<String> scope, String leaf, String unit) {
  static final VariableName ROOT = new VariableName("", List.of(), "", "");

  VariableName child(String separator, String name) {
    return new VariableName(text.isEmpty() ? name : text + separator + name, path(), name, "");
  }

  /** An entry of a cell or of a struct array, counted from 1. */
  VariableName entry(long number, boolean cell) {
    return new VariableName(
        text + (cell ? "{" + number + "}" : "(" + number + ")"), path(), Long.toString(number), "");
  }

  VariableName withUnit(String value) {
    return new VariableName(text, scope, leaf, value);
  }

  List<String> path() {
    List<String> path = new ArrayList<>(scope);
    if (!leaf.isEmpty()) {
      path.add(leaf);
    }
    return path;
  }

  Label label() {
    return Label.of(unit.isEmpty() ? leaf : leaf + " (" + unit + ")");
  }

  /** The path of a name as users write it. */
  static List<String> parse(String text) {
    return Arrays.stream(text.split("[./{}()]")).filter(part -> !part.isEmpty()).toList();
  }
}
